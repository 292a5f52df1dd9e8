"""Run by `make test-platforms`: Windows under Wine, ARM under QEMU, and the first Blender that we support."""
