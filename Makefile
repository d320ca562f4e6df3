VENV := .venv
BIN := $(VENV)/bin
COMPILED := $(shell find ttysw shelltool -name "*.pxd")
BUILD_INPUTS := pyproject.toml setup.py $(COMPILED) $(COMPILED:.pxd=.py)
INSTALL := $(BIN)/python -m pip install --quiet --disable-pip-version-check

.PHONY: run build test lint bench dist deb clean
.NOTPARALLEL:

run: system-run $(VENV)/built
	@if [ -n "$$DISPLAY$$WAYLAND_DISPLAY" ]; then exec $(BIN)/shelltool $(ARGS); \
	else exec $(BIN)/python packaging/offscreen_demo.py build/screenshot.png; fi

build: system-run $(VENV)/built

test: system-test $(VENV)/tools
	$(BIN)/python -m pytest --numprocesses=auto --maxprocesses=4 --dist=worksteal $(ARGS)

lint: system-run $(VENV)/tools
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

bench: system-bench $(VENV)/tools
	@for script in tests/benchmarks/bench_$(or $(ONLY),*).py; do \
		name=$$(basename $$script .py); printf '\n== %s\n' $$name; \
		$(BIN)/python -m tests.benchmarks.$$name || exit; \
	done

dist: system-run $(VENV)/tools
	$(BIN)/python -m build
	$(BIN)/python -m build --sdist --wheel --outdir dist packaging/core

deb: system-deb
	sh packaging/build-deb.sh

clean:
	rm -rf $(VENV) build dist *.egg-info
	find ttysw shelltool -name "*.so" -delete

system-%:
	@sh packaging/system-packages.sh $*

$(VENV)/created:
	@"$$(sh packaging/system-packages.sh python)" -m venv $(VENV)
	@touch $@

$(VENV)/built: $(VENV)/created $(BUILD_INPUTS)
	@echo "Installing the libraries and compiling the core. This takes a minute or two."
	@PYTHONWARNINGS=ignore $(INSTALL) --editable .
	@$(BIN)/python -m compileall -q ttysw shelltool
	@touch $@

$(VENV)/tools: $(VENV)/built
	@$(BIN)/python -c 'import tomllib; print(*tomllib.load(open("pyproject.toml", "rb"))["project"]["optional-dependencies"]["test"], sep="\n")' > $@.txt
	@$(INSTALL) --requirement $@.txt
	@touch $@
