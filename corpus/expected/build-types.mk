# meter. Needs GNU Make 3.81 or later and a C compiler; try "make help".
# Converted from CMakeLists.txt by cmake2make (mark 1:0c8aae21861ac68e). This file is yours to edit.

# Settings: override them on the command line or in the environment.

BUILD_DIR ?= build
prefix    ?= /usr/local
PREFIX    ?= $(prefix)
INSTALL   ?= install

CC ?= cc
AR ?= ar

BUILD_TYPE ?= Release
ifneq ($(filter-out Release Debug RelWithDebInfo MinSizeRel,$(or $(BUILD_TYPE),none)),)
  $(error BUILD_TYPE must be Release, Debug, RelWithDebInfo or MinSizeRel; for another, convert again with -DCMAKE_BUILD_TYPE=$(BUILD_TYPE))
endif

# What the build type decides
C_BUILD_FLAGS_Debug          = -g
C_BUILD_FLAGS_Release        = -O3 -DNDEBUG -fomit-frame-pointer
C_BUILD_FLAGS_RelWithDebInfo = -O2 -g -DNDEBUG
C_BUILD_FLAGS_MinSizeRel     = -Os -DNDEBUG
C_BUILD_FLAGS                = $(C_BUILD_FLAGS_$(BUILD_TYPE))
POSTFIX                      = $(if $(filter Debug,$(BUILD_TYPE)),d)

B := $(patsubst %/,%,$(BUILD_DIR))
ifneq ($(words $(B))$(if $(subst $(realpath .)/,,$(realpath $(B))/),,taken),1)
  $(error BUILD_DIR must name a folder of its own, without spaces)
endif

DEFAULT_TARGETS := meter show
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
ABS_BUILD  := $(call quote,$(abspath $(B)))
ABS_PREFIX := $(call quote,$(PREFIX))

# $(B)/.cmd/NAME holds the command NAME as it last ran to its end, so a changed or interrupted one runs again.
changed = $(if $(call same,$(call read,$(B)/.cmd/$1),$($1)),,FORCE)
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

# Flags that several targets have
COMMON_FLAGS =
ifeq ($(BUILD_TYPE),Debug)
  COMMON_FLAGS += -DTRACING
endif
COMMON_FLAGS += $(C_BUILD_FLAGS)

# meter

meter_SOURCES := meter.c
ifeq ($(BUILD_TYPE),Debug)
  meter_SOURCES += trace.c
endif
meter_OBJECTS := $(meter_SOURCES:%=$(B)/.obj/meter/%.o)
meter_COMPILE  = $(CC) -DBUILT_AS='"$(BUILD_TYPE)"' $(COMMON_FLAGS) $(CPPFLAGS) $(CFLAGS)
meter_ARCHIVE  = rm -f $(B)/libmeter$(POSTFIX).a && $(AR) qcs $(B)/libmeter$(POSTFIX).a $(meter_OBJECTS)

$(meter_OBJECTS): $(B)/.obj/meter/%.o: % $(call track,meter_COMPILE)
	$(call compile,CC,meter_COMPILE)

$(B)/libmeter$(POSTFIX).a: $(meter_OBJECTS) $(call changed,meter_ARCHIVE)
	$(call run,AR,meter_ARCHIVE)
meter: $(B)/libmeter$(POSTFIX).a

# show

show_SOURCES := main.c
show_OBJECTS := $(show_SOURCES:%=$(B)/.obj/show/%.o)
show_COMPILE  = $(CC) $(COMMON_FLAGS) $(CPPFLAGS) $(CFLAGS)
show_LIBS     = $(B)/libmeter$(POSTFIX).a
ifneq ($(BUILD_TYPE),Debug)
  show_LIBS += -lm
endif
show_LINK = $(CC) $(C_BUILD_FLAGS) $(CFLAGS) $(LDFLAGS) $(show_OBJECTS) -o $(B)/show $(show_LIBS) $(LDLIBS)

$(show_OBJECTS): $(B)/.obj/show/%.o: % $(call track,show_COMPILE)
	$(call compile,CC,show_COMPILE)

$(B)/show: $(show_OBJECTS) $(B)/libmeter$(POSTFIX).a $(call changed,show_LINK)
	$(call run,LINK,show_LINK)
show: $(B)/show

# Tests

TESTS     :=
TEST_LOGS := $(B)/.test
ALL_TESTS := knows_its_type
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

$(TEST_LOGS)/knows_its_type:
	$(Q)$(run_test) knows_its_type $(B) $(ABS_BUILD)/show $(BUILD_TYPE)

# Installing: install-strip and uninstall go through the same list, with other meanings for its macros.

STAGE = $(if $(value DESTDIR),$(call quote,$(if $(filter environment,$(origin DESTDIR)),$(value DESTDIR),$(DESTDIR))))
DEST  = $(STAGE)$(ABS_PREFIX)

install_files = mkdir -p $2 && $(INSTALL) -m $1 $3 $2
uninstall: install_files = for file in $3; do rm -f $2/"$$(basename "$$file")" || exit; done

install install-strip uninstall:
	$(call install_files,644,$(DEST)/lib, $(B)/libmeter$(POSTFIX).a)
ifeq ($(BUILD_TYPE),Debug)
	$(call install_files,644,$(DEST)/src, trace.c)
endif

# Header dependencies, as the compiler found them

OBJECTS   = $(meter_OBJECTS) $(show_OBJECTS)
FINISHED := $(wildcard $(OBJECTS:=.d))
-include $(FINISHED)
$(filter-out $(FINISHED:.d=),$(OBJECTS)): FORCE

# Housekeeping

PRODUCTS = $(B)/libmeter$(POSTFIX).a $(B)/show
# Only a folder that make has built in is cleaned, and only of what make put there.
remove = $(if $(realpath $(B)/.cmd),rm -rf $1)
clean:
	$(call remove,$(B)/.obj $(B)/.stamp $(B)/.test $(PRODUCTS))
distclean: clean
	$(call remove,$(B)/compile_commands.json $(B)/.probe $(B)/.cmd)
	@{ rmdir $(B); } 2>/dev/null || :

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
	@echo '  BUILD_TYPE=Release    Release, Debug, RelWithDebInfo or MinSizeRel'
