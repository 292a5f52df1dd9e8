# Each target sets up what it needs. To test on another Blender: make test VENV=.venv-4.2 BPY='bpy==4.2.*' PYTHONS=3.11
VENV ?= .venv
PYTHONS ?= 3.11 3.13
BPY ?= 'bpy==4.5.*; python_version == "3.11"' 'bpy>=5.1,<5.4; python_version >= "3.13"'
LEARN ?= torch==2.13.0 pomegranate==1.1.2
TESTS ?=
PLANS ?= 2000
FIRST ?= 0
WORKERS ?= logical
PYTHON := $(VENV)/bin/python
KERNELS := $(wildcard huizhou_addon/sampler/kernels/*)
PLATFORM_TESTS := $(addprefix tests/platforms/,windows.py arm.py wheel_choice.py)
RUNTIME := $(VENV)/runtime-installed $(VENV)/sampler-built
DEVELOPMENT := $(RUNTIME) $(VENV)/development-installed

.PHONY: demo set-up set-up-platforms test test-window test-platforms test-platforms-and-window sweep lint bench dist dist-cuda pictures clean

demo: $(RUNTIME)
	mkdir -p out
	$(VENV)/bin/huizhou build example-town -o out/village.blend --render out/village.png --camera waterfront --size 1440x600

set-up: $(DEVELOPMENT)

test: $(DEVELOPMENT)
	$(PYTHON) -m pytest --numprocesses $(WORKERS) --maxprocesses 8 --dist worksteal $(TESTS)

test-window: $(DEVELOPMENT)
	$(PYTHON) -m pytest tests/window/stories.py

set-up-platforms: $(DEVELOPMENT)
	tools/system-packages.sh wine wine64 locales qemu-user libc6-arm64-cross
	PYTHONPATH=tests $(PYTHON) -m platforms

test-platforms: set-up-platforms
	$(PYTHON) -m pytest $(PLATFORM_TESTS)

# Neither keeps two cores busy. More than two at once would starve a window that is waiting for something.
# The first village is drawn in Chinese only; `make test-window` does it in English too.
test-platforms-and-window: set-up-platforms
	$(PYTHON) -m pytest --numprocesses 2 --dist loadgroup $(PLATFORM_TESTS) tests/window/stories.py -k 'not first_village-en_US'

sweep: $(DEVELOPMENT)
	PYTHONPATH=tests $(PYTHON) -m support.sweep $(PLANS) $(FIRST)

lint: $(DEVELOPMENT)
	$(VENV)/bin/ruff check .
	$(VENV)/bin/ruff format --check .
	$(VENV)/bin/mypy
	$(VENV)/bin/lint-imports

bench: $(DEVELOPMENT)
	PYTHONPATH=tests $(PYTHON) -m benchmarks $(BENCH)

dist: $(DEVELOPMENT)
	$(PYTHON) -m tools.dist $(PLATFORMS)

dist-cuda: $(DEVELOPMENT)
	$(PYTHON) -m tools.dist --cuda $(PLATFORMS)
	$(PYTHON) -m pytest tests/shipping/cuda_zip.py

pictures: $(DEVELOPMENT)
	PYTHONPATH=tests $(PYTHON) -m tools.pictures $(PICTURES)
	$(if $(PICTURES),,$(PYTHON) -m tools.exterior_pictures)
	$(if $(PICTURES),,$(PYTHON) -m tools.glossary_pictures)

clean:
	rm -rf build dist out huizhou_addon/sampler/native $(VENV)

# Most of what is installed is never imported, so pip does not compile it.
$(VENV)/runtime-installed: pyproject.toml
	tools/system-packages.sh
	python=$$(tools/find-python.sh $(PYTHONS)) && "$$python" -m venv $(VENV)
	$(PYTHON) -m pip install --quiet --no-compile $(BPY) 'numpy<2; python_version == "3.11"' --editable .
	touch $@

$(VENV)/development-installed: requirements-dev.txt $(VENV)/runtime-installed
	$(PYTHON) -m pip install --quiet --no-compile $(BPY) 'numpy<2; python_version == "3.11"' $(LEARN) --requirement $<
	touch $@

$(VENV)/sampler-built: $(KERNELS) tools/native.py $(VENV)/runtime-installed
	$(PYTHON) -m tools.native
	touch $@
