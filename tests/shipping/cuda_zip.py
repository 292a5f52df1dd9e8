"""Run by `make dist-cuda`, on the zip that it has just built."""

from pathlib import Path

from support.profile import install, run_in_profile


def test_the_cuda_zip_finds_its_own_nvrtc_and_compiles_the_kernels(tmp_path):
    (archive,) = (Path(__file__).parents[2] / "dist" / "cuda").glob("huizhou-*-linux-x64-cuda.zip")
    run_in_profile(
        tmp_path,
        f"""
        {install(archive)}
        from bl_ext.user_default.huizhou.sampler import backends, cuda, launcher
        reason = backends.choose_backend("auto").reason
        assert "CuPy is not available" not in reason, reason
        from cupy.cuda import nvrtc
        program = nvrtc.createProgram(launcher.kernel_source(), "sampler.cu", [], [])
        nvrtc.compileProgram(program, [*cuda.COMPILE_OPTIONS, "-arch=sm_75"])
        assert nvrtc.getCUBIN(program)
        loaded = {{line.split()[-1] for line in open("/proc/self/maps") if "libnvrtc" in line}}
        assert loaded and all("/profile/" in path for path in loaded), loaded
        """,
    )
