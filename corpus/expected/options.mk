# logbook. Needs GNU Make 3.81 or later and a C compiler; try "make help".
# Converted from CMakeLists.txt by cmake2make (mark 1:64e3d8b06cdf33ae). This file is yours to edit.
# Converted with: cmake2make -DCMAKE_INSTALL_SO_NO_EXE=0 --keep-options

# Settings: override them on the command line or in the environment.

BUILD_DIR ?= build
prefix    ?= /usr/local
PREFIX    ?= $(prefix)
INSTALL   ?= install

CC ?= cc
AR ?= ar

BUILD_TYPE ?=
ifneq ($(filter-out Debug Release RelWithDebInfo MinSizeRel,$(BUILD_TYPE)),)
  $(error BUILD_TYPE must be Debug, Release, RelWithDebInfo or MinSizeRel; for another, convert again with -DCMAKE_BUILD_TYPE=$(BUILD_TYPE))
endif

# Options

# Build a shared library
BUILD_SHARED_LIBS ?= OFF
# Write entries to files
LOGBOOK_FILES ?= ON
# Start a new file when one is full
LOGBOOK_ROTATE ?= ON
# The least severe entry to keep
LOGBOOK_LEVEL ?= info

BOOLEAN_OPTIONS := BUILD_SHARED_LIBS LOGBOOK_FILES LOGBOOK_ROTATE
$(foreach name,$(BOOLEAN_OPTIONS),$(if $(filter ON OFF,$($(name))),,$(error $(name) must be ON or OFF)))
ifneq ($(filter-out info error,$(or $(LOGBOOK_LEVEL),none)),)
  $(error LOGBOOK_LEVEL must be info or error)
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

DEFAULT_TARGETS := logbook demo
TARGETS         := $(DEFAULT_TARGETS)

.PHONY: all $(TARGETS) test check install install-strip uninstall clean distclean help configured FORCE
all: $(DEFAULT_TARGETS) | configured
test check install install-strip: all

# Helpers

MAKEFLAGS += --no-builtin-rules
.SUFFIXES:
.DELETE_ON_ERROR:
unexport CDPATH

comma := ,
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

# Scripts
configure = LC_ALL=C awk -f make-support/configure.awk

# Configured files

config.h_COMMAND = $(configure) config.h.in $(B)/config.h LOGBOOK_FILES='$(LOGBOOK_FILES)' \
  LOGBOOK_ROTATE='$(if $(filter ON:ON,$(LOGBOOK_FILES):$(LOGBOOK_ROTATE)),ON,OFF)' LOGBOOK_LEVEL='$(LOGBOOK_LEVEL)'
$(B)/config.h: config.h.in $(call changed,config.h_COMMAND)
	$(call run,GEN,config.h_COMMAND)

# Every compile and command waits for these.
CONFIGURED_FILES := $(B)/config.h
configured: $(CONFIGURED_FILES)

# logbook

logbook_SOURCES := logbook.c
ifeq ($(LOGBOOK_FILES),ON)
  logbook_SOURCES += files.c
endif
logbook_OBJECTS := $(logbook_SOURCES:%=$(B)/.obj/logbook/%.o)
logbook_FLAGS    =
ifeq ($(BUILD_SHARED_LIBS):$(LOGBOOK_FILES):$(LOGBOOK_ROTATE),OFF:ON:ON)
  logbook_FLAGS += -DONE_WRITER
endif
ifeq ($(BUILD_SHARED_LIBS),ON)
  logbook_FLAGS += -Dlogbook_EXPORTS
endif
logbook_FLAGS += -I$(B) $(C_BUILD_FLAGS)
ifeq ($(BUILD_SHARED_LIBS),ON)
  logbook_FLAGS += -fPIC
endif
logbook_COMPILE = $(CC) $(logbook_FLAGS) $(CPPFLAGS) $(CFLAGS)
ifeq ($(BUILD_SHARED_LIBS),ON)
  logbook_LDFLAGS = -fPIC $(C_BUILD_FLAGS) -shared -Wl,-soname,liblogbook.so
  logbook_LINK    = $(CC) $(logbook_LDFLAGS) $(CFLAGS) $(LDFLAGS) $(logbook_OBJECTS) -o $(B)/liblogbook.so $(LDLIBS)
else
  logbook_ARCHIVE = rm -f $(B)/liblogbook.a && $(AR) qcs $(B)/liblogbook.a $(logbook_OBJECTS)
endif

$(logbook_OBJECTS): $(B)/.obj/logbook/%.o: % $(call track,logbook_COMPILE) | configured
	$(call compile,CC,logbook_COMPILE)

ifeq ($(BUILD_SHARED_LIBS),ON)
$(B)/liblogbook.so: $(logbook_OBJECTS) $(call changed,logbook_LINK)
	$(call run,LINK,logbook_LINK)
else
$(B)/liblogbook.a: $(logbook_OBJECTS) $(call changed,logbook_ARCHIVE)
	$(call run,AR,logbook_ARCHIVE)
endif
logbook: $(if $(filter ON,$(BUILD_SHARED_LIBS)),$(B)/liblogbook.so,$(B)/liblogbook.a)

# demo

demo_SOURCES := main.c
demo_OBJECTS := $(demo_SOURCES:%=$(B)/.obj/demo/%.o)
demo_COMPILE  = $(CC) -I$(B) $(C_BUILD_FLAGS) $(CPPFLAGS) $(CFLAGS)
demo_LIBS     =
ifeq ($(BUILD_SHARED_LIBS),ON)
  demo_LIBS += $(B)/liblogbook.so
else
  demo_LIBS += $(B)/liblogbook.a
endif
demo_LINK = $(CC) $(C_BUILD_FLAGS) $(CFLAGS) $(LDFLAGS) $(demo_OBJECTS) -o $(B)/demo \
  $(if $(filter ON,$(BUILD_SHARED_LIBS)),-Wl$(comma)-rpath$(comma)$(ABS_BUILD)) $(demo_LIBS) $(LDLIBS)

$(demo_OBJECTS): $(B)/.obj/demo/%.o: % $(call track,demo_COMPILE) | configured
	$(call compile,CC,demo_COMPILE)

$(B)/demo: $(demo_OBJECTS) $(if $(filter ON,$(BUILD_SHARED_LIBS)),$(B)/liblogbook.so,$(B)/liblogbook.a) \
  $(call changed,demo_LINK)
	$(call run,LINK,demo_LINK)
demo: $(B)/demo

# Tests

TESTS     :=
TEST_LOGS := $(B)/.test
ALL_TESTS := keeps_its_level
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

$(TEST_LOGS)/keeps_its_level:
	$(Q)$(run_test) keeps_its_level $(B) $(ABS_BUILD)/demo $(LOGBOOK_LEVEL)

# Installing: install-strip and uninstall go through the same list, with other meanings for its macros.

ifeq ($(BUILD_SHARED_LIBS),ON)
  STRIP ?= strip
endif

STAGE = $(if $(value DESTDIR),$(call quote,$(if $(filter environment,$(origin DESTDIR)),$(value DESTDIR),$(DESTDIR))))
DEST  = $(STAGE)$(ABS_PREFIX)

install_files = mkdir -p $2 && $(INSTALL) -m $1 $3 $2
ifeq ($(BUILD_SHARED_LIBS),ON)
install_binaries = $(install_files)
install-strip: install_binaries = $(install_files) && for file in $3; do $(STRIP) $4 $2/"$$(basename "$$file")" || exit; done
endif
uninstall: install_files = for file in $3; do rm -f $2/"$$(basename "$$file")" || exit; done

install install-strip uninstall:
ifeq ($(BUILD_SHARED_LIBS),ON)
	$(call install_binaries,755,$(DEST)/lib, $(B)/liblogbook.so)
else
	$(call install_files,644,$(DEST)/lib, $(B)/liblogbook.a)
endif

# Header dependencies, as the compiler found them

OBJECTS   = $(logbook_OBJECTS) $(demo_OBJECTS)
FINISHED := $(wildcard $(OBJECTS:=.d))
-include $(FINISHED)
$(filter-out $(FINISHED:.d=),$(OBJECTS)): FORCE

# Housekeeping

PRODUCTS =
ifeq ($(BUILD_SHARED_LIBS),ON)
  PRODUCTS += $(B)/liblogbook.so
else
  PRODUCTS += $(B)/liblogbook.a
endif
PRODUCTS += $(B)/demo
# Only a folder that make has built in is cleaned, and only of what make put there.
remove = $(if $(realpath $(B)/.cmd),rm -rf $1)
clean:
	$(call remove,$(B)/.obj $(B)/.stamp $(B)/.test $(PRODUCTS))
distclean: clean
	$(call remove,$(CONFIGURED_FILES) $(B)/compile_commands.json $(B)/.probe $(B)/.cmd)
	@{ rmdir $(B); } 2>/dev/null || :

entry = $(info {"directory": $(call json,$(CURDIR)), "file": $(call json,$<), "command": $(call json,$($2) -c $(call quote,$<) -o $@)},)
all-objects: $(OBJECTS)
$(B)/compile_commands.json: FORCE | configured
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
	@echo '  BUILD_SHARED_LIBS=OFF:  Build a shared library'
	@echo '  LOGBOOK_FILES=ON      Write entries to files'
	@echo '  LOGBOOK_ROTATE=ON     Start a new file when one is full'
	@echo '  LOGBOOK_LEVEL=info    The least severe entry to keep (info or error)'
