"""Compile the kernels as CuPy would on a user's card."""

import re
from functools import cache

from huizhou_addon.sampler.cuda import COMPILE_OPTIONS, load_bundled_nvrtc
from huizhou_addon.sampler.launcher import kernel_source


@cache
def compiled(architecture):
    """The PTX, and what the assembler said of each kernel's registers, stack and spills."""
    load_bundled_nvrtc()
    from cupy.cuda import nvrtc

    program = nvrtc.createProgram(kernel_source(), "sampler.cu", [], [])
    nvrtc.compileProgram(program, [*COMPILE_OPTIONS, f"-arch={architecture}", "--ptxas-options=-v"])
    assert nvrtc.getCUBIN(program)
    usage = {}
    for section in nvrtc.getProgramLog(program).split("Compiling entry function")[1:]:
        figures = {
            "stack": r"(\d+) bytes stack",
            "spills": r"(\d+) bytes spill stores",
            "registers": r"Used (\d+) registers",
        }
        usage[section.split("'")[1]] = {name: int(re.search(pattern, section)[1]) for name, pattern in figures.items()}
    return nvrtc.getPTX(program).decode(), usage


def parameter_sizes(kernel):
    parameters = re.search(rf"\.entry {kernel}\((.*?)\)", compiled("sm_75")[0], re.DOTALL)[1]
    return [int(bits) // 8 for bits in re.findall(r"\.param \.[usfb](\d+)", parameters)]
