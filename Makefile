# `make demo`, `make depot` and `make test` set up all that they need, in .venv.

# PyBullet has wheels for Python 3.10 and 3.11; on later ones it compiles for some minutes.
PYTHON ?= $(shell for p in python3.11 python3; do $$p -c '' 2>/dev/null && echo $$p && break; done)
VENV ?= .venv
BIN := $(VENV)/bin
LOWEST := $(VENV)/lowest
OUT ?= runs/$@-$(shell date +%Y%m%d-%H%M%S)

# The virtual environment has a ROS of its own, so one that is sourced must not leak in.
unexport AMENT_PREFIX_PATH CMAKE_PREFIX_PATH LD_LIBRARY_PATH PYTHONPATH ROS_DISTRO
unexport RMW_IMPLEMENTATION _ROS_WHEELS_BOOTSTRAP_COMPLETE
export ROS_AUTOMATIC_DISCOVERY_RANGE := LOCALHOST
# A run starts dozens of processes and the tests hundreds. Each would compile the source again.
unexport PYTHONDONTWRITEBYTECODE

INSTALLED := setup.py constraints.txt packaging/backend.py packaging/message-build.txt \
	$(wildcard src/swarmsplit_interfaces/*.* src/swarmsplit_interfaces/*/*)

PYTEST := pytest -n 2 --dist worksteal
PATHS_IN_ARGS := $(wildcard $(subst ::, ,$(ARGS)))

# What `make test-lowest` runs: every command, in about three minutes of one core.
EVERY_COMMAND := test/release test/cli/test_cases.py test/cli/test_mixed.py \
	test/cli/test_reproduce.py::test_every_figure_and_table_is_written \
	test/cli/test_simulate.py::test_a_signal_ends_pybullets_workers_without_a_traceback \
	test/cli/fleet/test_commands.py::test_a_pause_loses_no_outcome \
	test/cli/fleet/test_commands.py::test_without_a_base_the_commands_say_so \
	test/mission/test_mission_file.py \
	test/nodes/robot/test_hardware.py::test_fleet_check_names_the_parameters_and_never_drives \
	test/report/page/test_live.py::test_the_warehouse_is_shown_and_the_page_reconnects \
	-k 'not (v1 or left_open or holds_what_it_held or test_nodes or its_example_robot)'

.PHONY: demo depot test test-slow test-lowest lint install

demo depot: install
	$(BIN)/swarmsplit run config/$@.yaml --out $(OUT)

# The quick tests. With a path, as in ARGS=test/nodes, all tests there: the slow ones too.
test: $(VENV)/dev
	OPENBLAS_NUM_THREADS=1 $(BIN)/$(PYTEST) $(if $(PATHS_IN_ARGS),,-m 'not slow') $(ARGS)

test-slow: $(VENV)/dev
	OPENBLAS_NUM_THREADS=1 $(BIN)/$(PYTEST) -m slow $(ARGS)

test-lowest: $(LOWEST)/installed
	OPENBLAS_NUM_THREADS=1 $(LOWEST)/bin/$(PYTEST) -p no:cacheprovider $(or $(ARGS),$(EVERY_COMMAND))

lint: $(VENV)/dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/python packaging/message_stubs.py build/stubs
	$(BIN)/mypy
	$(BIN)/lint-imports

install: $(VENV)/installed

$(VENV)/installed: $(INSTALLED)
	@echo "First-time setup: installing into $(VENV), then compiling the ROS messages (a few minutes)."
	$(PYTHON) -m venv $(VENV)
	$(BIN)/pip install --constraint constraints.txt --editable '.[ros]'
	@echo "Installed. Python's first start of each library is slow."
	@touch $@

$(VENV)/dev: $(VENV)/installed requirements-dev.txt
	$(BIN)/pip install --quiet --constraint constraints.txt --requirement requirements-dev.txt
	@touch $@

# Of two pins for one package, the first counts. The lowest versions need Python 3.11.
$(LOWEST)/installed: $(INSTALLED) constraints-lowest.txt
	$(PYTHON) -m venv $(LOWEST)
	awk -F== '!seen[tolower($$1)]++' constraints-lowest.txt constraints.txt >$(LOWEST)/constraints.txt
	$(LOWEST)/bin/pip install --quiet --constraint $(LOWEST)/constraints.txt \
		--editable '.[ros,cluster]' hypothesis mcap mcap-ros2-support mpmath pandas psutil \
		pytest pytest-xdist
	@touch $@

.PHONY: docs
docs: $(VENV)/dev
	$(BIN)/mkdocs build --strict --site-dir build/site
