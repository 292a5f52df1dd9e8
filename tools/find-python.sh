#!/bin/sh
# Prints the first Python that it finds of the given versions. bpy exists only for 3.11 and 3.13.
for version in "$@"; do
    for python in "python$version" python3 "${PYENV_ROOT:-$HOME/.pyenv}"/versions/"$version".*/bin/python "/usr/bin/python$version"; do
        "$python" -c "import ensurepip, sys; assert '%d.%d' % sys.version_info[:2] == '$version'; print(sys.executable)" \
            2>/dev/null && exit 0
    done
done
echo "No Python $* was found" >&2
exit 1
