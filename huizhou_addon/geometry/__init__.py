"""The Assembly, and the means to make one."""
