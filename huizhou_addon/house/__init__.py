"""The constructive grammar of Li et al. 2016: rules, templates and components."""
