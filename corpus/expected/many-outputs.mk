# registers. Needs GNU Make 3.81 or later and a C compiler; try "make help".
# Converted from CMakeLists.txt by cmake2make (mark 1:30cd8a0bcbade0e4). This file is yours to edit.

# Settings: override them on the command line or in the environment.

BUILD_DIR ?= build
prefix    ?= /usr/local
PREFIX    ?= $(prefix)

CC ?= cc
AR ?= ar

BUILD_TYPE ?=
ifneq ($(filter-out Debug Release RelWithDebInfo MinSizeRel,$(BUILD_TYPE)),)
  $(error BUILD_TYPE must be Debug, Release, RelWithDebInfo or MinSizeRel; for another, convert again with -DCMAKE_BUILD_TYPE=$(BUILD_TYPE))
endif

# What the build type decides
C_BUILD_FLAGS_Debug          = -g
C_BUILD_FLAGS_Release        = -O3 -DNDEBUG
C_BUILD_FLAGS_RelWithDebInfo = -O2 -g -DNDEBUG
C_BUILD_FLAGS_MinSizeRel     = -Os -DNDEBUG
C_BUILD_FLAGS                = $(C_BUILD_FLAGS_$(BUILD_TYPE))

B := $(patsubst %/,%,$(BUILD_DIR))
ifneq ($(words $(B))$(if $(subst $(realpath .)/,,$(realpath $(B))/),,taken),1)
  $(error BUILD_DIR must name a folder of its own, without spaces)
endif

DEFAULT_TARGETS := low high
TARGETS         := $(DEFAULT_TARGETS)

.PHONY: all $(TARGETS) test check install install-strip uninstall clean distclean help FORCE
all: $(DEFAULT_TARGETS)
test check install install-strip: all

# Helpers

MAKEFLAGS += --no-builtin-rules
.SUFFIXES:
.DELETE_ON_ERROR:
unexport CDPATH

Q     = $(if $(filter 1,$(V)),,@)
quote = '$(subst ','\'',$1)'
json  = "$(subst ",\",$(subst \,\\,$1))"
read  = $(if $(filter 3.% 4.0 4.1,$(MAKE_VERSION)),$(shell cat $1 2>/dev/null),$(file <$1))
same  = $(and $(findstring x$1,x$2),$(findstring x$2,x$1))
ABS_SOURCE := $(call quote,$(CURDIR))
ABS_BUILD  := $(call quote,$(abspath $(B)))

# $(B)/.cmd/NAME holds the command NAME as it last ran to its end, so a changed or interrupted one runs again.
changed = $(if $(call same,$(call read,$(B)/.cmd/$1),$($1)),,FORCE)
missing = $(if $(filter-out $(wildcard $1),$1),FORCE)
record  = printf %s $(call quote,$($1)) >$(B)/.cmd/$1
track   = $(B)/.cmd/$1 $(eval $(B)/.cmd/$1: $(call changed,$1))
$(B)/.cmd/%:
	@mkdir -p $(@D) && $(call record,$*)
define run
@mkdir -p $(@D) $(B)/.cmd && : >$(B)/.cmd/$2$(if $(Q), && printf '  %-4s %s\n' $1 $(or $3,$@))
$(Q)$($2)
@$(call record,$2)
endef

# An object counts as finished only while its dependency file stands beside it.
define compile
@mkdir -p $(@D) && rm -f $@.d && : >$@.new$(if $(Q), && printf '  %-4s %s\n' $1 $<)
$(Q)$($2) -MD -MP -MF $@.new -c $< -o $@
@mv $@.new $@.d
endef

# Splitting the register table
reg0.h_OUTPUTS := \
  $(B)/registers/reg0.h \
  $(B)/registers/reg1.h \
  $(B)/registers/reg2.h \
  $(B)/registers/reg3.h \
  $(B)/registers/reg4.h \
  $(B)/registers/reg5.h \
  $(B)/registers/reg6.h \
  $(B)/registers/reg7.h \
  $(B)/registers/reg8.h \
  $(B)/registers/reg9.h
reg0.h_COMMAND = \
  mkdir -p $(B)/registers && \
  cd $(B) && \
  sh $(ABS_SOURCE)/split.sh $(ABS_SOURCE)/registers.txt $(ABS_BUILD)/registers

$(B)/.cmd/reg0.h_COMMAND: split.sh registers.txt $(call changed,reg0.h_COMMAND) $(call missing,$(reg0.h_OUTPUTS))
	$(call run,GEN,reg0.h_COMMAND,reg0.h)
$(reg0.h_OUTPUTS): $(B)/.cmd/reg0.h_COMMAND ; +

# low

low_SOURCES := low.c
low_OBJECTS := $(low_SOURCES:%=$(B)/.obj/low/%.o)
low_COMPILE  = $(CC) -I$(B)/registers $(C_BUILD_FLAGS) $(CPPFLAGS) $(CFLAGS)
low_LINK     = $(CC) $(C_BUILD_FLAGS) $(CFLAGS) $(LDFLAGS) $(low_OBJECTS) -o $(B)/low $(LDLIBS)

$(low_OBJECTS): $(B)/.obj/low/%.o: % $(call track,low_COMPILE) | $(reg0.h_OUTPUTS)
	$(call compile,CC,low_COMPILE)

$(B)/low: $(low_OBJECTS) $(call changed,low_LINK)
	$(call run,LINK,low_LINK)
low: $(B)/low

# high

high_SOURCES := high.c
high_OBJECTS := $(high_SOURCES:%=$(B)/.obj/high/%.o)
high_COMPILE  = $(CC) -I$(B)/registers $(C_BUILD_FLAGS) $(CPPFLAGS) $(CFLAGS)
high_LINK     = $(CC) $(C_BUILD_FLAGS) $(CFLAGS) $(LDFLAGS) $(high_OBJECTS) -o $(B)/high $(LDLIBS)

$(high_OBJECTS): $(B)/.obj/high/%.o: % $(call track,high_COMPILE) | $(reg0.h_OUTPUTS)
	$(call compile,CC,high_COMPILE)

$(B)/high: $(high_OBJECTS) $(call changed,high_LINK)
	$(call run,LINK,high_LINK)
high: $(B)/high

# Tests

TESTS     :=
TEST_LOGS := $(B)/.test
ALL_TESTS := low_registers high_registers
TEST_RUNS := $(ALL_TESTS:%=$(TEST_LOGS)/%)

# $(run_test) NAME FOLDER COMMAND... prints a test's verdict, and its output if it fails.
run_test = run() { test_name=$$1 test_folder=$$2; shift 2; \
  printf '%s\n' "$$test_name" | grep -Eq -e $(call quote,$(or $(value TESTS),.)) || return 0; \
  if (cd "$$test_folder" && exec "$$@") </dev/null >$@ 2>&1; then set PASS; else set FAIL; awk 1 $@; fi; \
  printf '%s %s\n' $$1 "$$test_name" | tee -a $(TEST_LOGS)/.verdicts; }; run

.PHONY: test check $(TEST_RUNS) $(TEST_LOGS)/.start
test check: $(TEST_RUNS)
	@awk '{ n[$$1]++ } $$1 == "FAIL" { failed = failed "\n  " substr($$0, 6) } END { \
	  printf "%d passed, %d skipped, %d failed%s\n", n["PASS"], n["SKIP"], n["FAIL"], (failed ? ":" failed : ""); \
	  exit (n["FAIL"] || !NR) }' $(TEST_LOGS)/.verdicts
$(TEST_RUNS): $(TEST_LOGS)/.start
$(TEST_LOGS)/.start: all
	@rm -rf $(TEST_LOGS) && mkdir -p $(TEST_LOGS) && : >$(TEST_LOGS)/.verdicts

$(TEST_LOGS)/low_registers:
	$(Q)$(run_test) low_registers $(B) $(ABS_BUILD)/low
$(TEST_LOGS)/high_registers:
	$(Q)$(run_test) high_registers $(B) $(ABS_BUILD)/high

# Header dependencies, as the compiler found them

OBJECTS   = $(low_OBJECTS) $(high_OBJECTS)
FINISHED := $(wildcard $(OBJECTS:=.d))
-include $(FINISHED)
$(filter-out $(FINISHED:.d=),$(OBJECTS)): FORCE

# Housekeeping

PRODUCTS      = $(addprefix $(B)/registers/, reg0.h reg1.h reg2.h reg3.h reg4.h reg5.h reg6.h reg7.h reg8.h reg9.h) \
  $(B)/low $(B)/high
BUILD_FOLDERS = registers
# Only a folder that make has built in is cleaned, and only of what make put there.
remove = $(if $(realpath $(B)/.cmd),rm -rf $1)
clean:
	$(call remove,$(B)/.obj $(B)/.stamp $(B)/.test $(PRODUCTS))
distclean: clean
	$(call remove,$(B)/compile_commands.json $(B)/.probe $(B)/.cmd)
	@{ (cd $(B) && rmdir -p $(BUILD_FOLDERS)); rmdir $(B); } 2>/dev/null || :

entry = $(info {"directory": $(call json,$(CURDIR)), "file": $(call json,$<), "command": $(call json,$($2) -c $(call quote,$<) -o $@)},)
all-objects: $(OBJECTS)
$(B)/compile_commands.json: FORCE
	$(Q)mkdir -p $(B)/.cmd && { echo [; MAKEFLAGS= $(MAKE_COMMAND) -f $(firstword $(MAKEFILE_LIST)) -nBk all-objects compile='$$(entry)' | \
	  sed -n '/^{"directory": /p' | sed '$$s/,$$//'; echo ]; } >$@
compile_commands.json: $(B)/compile_commands.json
	$(Q)rm -f $@ && cp $< $@

help:
	@echo 'Goals:    all test install install-strip uninstall clean distclean compile_commands.json'
	@echo 'Targets:  $(TARGETS)'
	@echo 'Settings: BUILD_DIR PREFIX DESTDIR CC AR CPPFLAGS CFLAGS LDFLAGS LDLIBS V=1'
	@echo '  TESTS                 run only the tests whose name matches this regular expression'
	@echo '  BUILD_TYPE=           Debug, Release, RelWithDebInfo or MinSizeRel'
