# greeter 1.4.0. Needs GNU Make 3.81 or later and a C compiler; try "make help".
# Converted from CMakeLists.txt by cmake2make (mark 1:40342ac17eb20f95). This file is yours to edit.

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

# What the build type decides
C_BUILD_FLAGS_Debug          = -g
C_BUILD_FLAGS_Release        = -O3 -DNDEBUG
C_BUILD_FLAGS_RelWithDebInfo = -O2 -g -DNDEBUG
C_BUILD_FLAGS_MinSizeRel     = -Os -DNDEBUG
C_BUILD_FLAGS                = $(C_BUILD_FLAGS_$(BUILD_TYPE))

B := $(patsubst %/,%,$(if $(findstring ..,$(BUILD_DIR)),$(abspath $(BUILD_DIR)),$(BUILD_DIR)))
ifneq ($(words $(B))$(if $(subst $(realpath .)/,,$(realpath $(B))/),,taken),1)
  $(error BUILD_DIR must name a folder of its own, without spaces)
endif

DEFAULT_TARGETS := mktable greet greeter
TARGETS         := $(DEFAULT_TARGETS)

.PHONY: all $(TARGETS) test check install install-strip uninstall clean distclean help configured FORCE
all: $(DEFAULT_TARGETS) | configured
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

# Scripts
configure = LC_ALL=C awk -f make-support/configure.awk

# Configured files

version.h_COMMAND = $(configure) src/version.h.in $(B)/version.h @ONLY PROJECT_VERSION=1.4.0
$(B)/version.h: src/version.h.in $(call changed,version.h_COMMAND)
	$(call run,GEN,version.h_COMMAND)

# Every compile and command waits for these.
CONFIGURED_FILES := $(B)/version.h
configured: $(CONFIGURED_FILES)

# table.c
table.c_OUTPUTS := $(B)/table.c $(B)/table.h
table.c_COMMAND  = cd $(B) && $(ABS_BUILD)/mktable table.c table.h

$(B)/.cmd/table.c_COMMAND: $(B)/mktable $(call changed,table.c_COMMAND) $(call missing,$(table.c_OUTPUTS)) \
  | configured mktable
	$(call run,GEN,table.c_COMMAND,table.c)
$(table.c_OUTPUTS): $(B)/.cmd/table.c_COMMAND ; +

# mktable: Builds the lookup table at build time.

mktable_SOURCES := tools/mktable.c
mktable_OBJECTS := $(mktable_SOURCES:%=$(B)/.obj/mktable/%.o)
mktable_COMPILE  = $(CC) $(C_BUILD_FLAGS) $(CPPFLAGS) $(CFLAGS)
mktable_LINK     = $(CC) $(C_BUILD_FLAGS) $(CFLAGS) $(LDFLAGS) $(mktable_OBJECTS) -o $(B)/mktable $(LDLIBS)

$(mktable_OBJECTS): $(B)/.obj/mktable/%.o: % $(call track,mktable_COMPILE) | configured
	$(call compile,CC,mktable_COMPILE)

$(B)/mktable: $(mktable_OBJECTS) $(call changed,mktable_LINK)
	$(call run,LINK,mktable_LINK)
mktable: $(B)/mktable

# greet: The library that the program and the tests share.

greet_SOURCES := \
  src/greet.c \
  src/shout.c \
  $(B)/table.c
greet_OBJECTS := $(greet_SOURCES:%=$(B)/.obj/greet/%.o)
greet_FLAGS    = -DGREETING='"good day"' -Iinclude -I$(B) $(C_BUILD_FLAGS)
greet_COMPILE  = $(CC) $(greet_FLAGS) $(CPPFLAGS) $(CFLAGS)
greet_ARCHIVE  = rm -f $(B)/libgreet.a && $(AR) qcs $(B)/libgreet.a $(greet_OBJECTS)

$(greet_OBJECTS): $(B)/.obj/greet/%.o: % $(call track,greet_COMPILE) | configured $(table.c_OUTPUTS)
	$(call compile,CC,greet_COMPILE)

$(B)/libgreet.a: $(greet_OBJECTS) $(call changed,greet_ARCHIVE)
	$(call run,AR,greet_ARCHIVE)
greet: $(B)/libgreet.a

# greeter

greeter_SOURCES := src/main.c
greeter_OBJECTS := $(greeter_SOURCES:%=$(B)/.obj/greeter/%.o)
greeter_COMPILE  = $(CC) -Iinclude $(C_BUILD_FLAGS) $(CPPFLAGS) $(CFLAGS)
greeter_LINK     = $(CC) $(C_BUILD_FLAGS) $(CFLAGS) $(LDFLAGS) $(greeter_OBJECTS) -o $(B)/greeter $(B)/libgreet.a -lm \
  $(LDLIBS)

$(greeter_OBJECTS): $(B)/.obj/greeter/%.o: % $(call track,greeter_COMPILE) | configured $(table.c_OUTPUTS)
	$(call compile,CC,greeter_COMPILE)

$(B)/greeter: $(greeter_OBJECTS) $(B)/libgreet.a $(call changed,greeter_LINK)
	$(call run,LINK,greeter_LINK)
greeter: $(B)/greeter

# Tests

TESTS     :=
TEST_LOGS := $(B)/.test
ALL_TESTS := greets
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

$(TEST_LOGS)/greets:
	$(Q)$(run_test) greets $(B) $(ABS_BUILD)/greeter

# Installing: install-strip and uninstall go through the same list, with other meanings for its macros.

STRIP ?= strip
STAGE  = $(if $(value DESTDIR),$(call quote,$(if $(filter environment,$(origin DESTDIR)),$(value DESTDIR),$(DESTDIR))))
DEST   = $(STAGE)$(ABS_PREFIX)

install_files    = mkdir -p $2 && $(INSTALL) -m $1 $3 $2
install_binaries = $(install_files)
install-strip: install_binaries = $(install_files) && for file in $3; do $(STRIP) $4 $2/"$$(basename "$$file")" || exit; done
uninstall: install_files = for file in $3; do rm -f $2/"$$(basename "$$file")" || exit; done

install install-strip uninstall:
	$(call install_binaries,755,$(DEST)/bin, $(B)/greeter)
	$(call install_files,644,$(DEST)/include, include/greet.h)

# Header dependencies, as the compiler found them

OBJECTS   = $(mktable_OBJECTS) $(greet_OBJECTS) $(greeter_OBJECTS)
FINISHED := $(wildcard $(OBJECTS:=.d))
-include $(FINISHED)
$(filter-out $(FINISHED:.d=),$(OBJECTS)): FORCE

# Housekeeping

PRODUCTS = $(B)/table.c $(B)/table.h $(B)/mktable $(B)/libgreet.a $(B)/greeter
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
