# tone 2.5.1. Needs GNU Make 3.81 or later and a C compiler; try "make help".
# Converted from CMakeLists.txt by cmake2make (mark 1:58a3c39e9ff67cd1). This file is yours to edit.
# Converted with: cmake2make -DCMAKE_INSTALL_SO_NO_EXE=0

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

B := $(patsubst %/,%,$(BUILD_DIR))
ifneq ($(words $(B))$(if $(subst $(realpath .)/,,$(realpath $(B))/),,taken),1)
  $(error BUILD_DIR must name a folder of its own, without spaces)
endif

DEFAULT_TARGETS := tone octave player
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

# Configured files

tone_export.h_COMMAND = cp -f make-support/files/tone_export.h $(B)/tone_export.h
$(B)/tone_export.h: make-support/files/tone_export.h $(call changed,tone_export.h_COMMAND)
	$(call run,GEN,tone_export.h_COMMAND)

# Every compile and command waits for these.
CONFIGURED_FILES := $(B)/tone_export.h
configured: $(CONFIGURED_FILES)

# tone

tone_SOURCES := src/tone.c
tone_OBJECTS := $(tone_SOURCES:%=$(B)/.obj/tone/%.o)
tone_FLAGS    = -Dtone_EXPORTS -Iinclude -I$(B) $(C_BUILD_FLAGS) -fPIC -fvisibility=hidden
tone_COMPILE  = $(CC) $(tone_FLAGS) $(CPPFLAGS) $(CFLAGS)
tone_LDFLAGS  = -fPIC $(C_BUILD_FLAGS) -shared -Wl,-soname,libtonegen.so.2
tone_LINK     = $(CC) $(tone_LDFLAGS) $(CFLAGS) $(LDFLAGS) $(tone_OBJECTS) -o $(B)/lib/libtonegen.so.2.5.1 $(LDLIBS) \
  && ln -sf libtonegen.so.2.5.1 $(B)/lib/libtonegen.so.2 && ln -sf libtonegen.so.2 $(B)/lib/libtonegen.so

$(tone_OBJECTS): $(B)/.obj/tone/%.o: % $(call track,tone_COMPILE) | configured
	$(call compile,CC,tone_COMPILE)

$(B)/lib/libtonegen.so.2.5.1: $(tone_OBJECTS) $(call changed,tone_LINK) \
  $(call missing,$(B)/lib/libtonegen.so.2 $(B)/lib/libtonegen.so)
	$(call run,LINK,tone_LINK)
$(B)/lib/libtonegen.so.2 $(B)/lib/libtonegen.so: $(B)/lib/libtonegen.so.2.5.1 ; +
tone: $(B)/lib/libtonegen.so.2.5.1

# octave: Loaded at run time: no "lib" prefix and no soname.

octave_SOURCES     := src/octave.c
octave_OBJECTS     := $(octave_SOURCES:%=$(B)/.obj/octave/%.o)
octave_FLAGS        = -Doctave_EXPORTS -Iinclude -I$(B) $(C_BUILD_FLAGS) -fPIC
octave_COMPILE      = $(CC) $(octave_FLAGS) $(CPPFLAGS) $(CFLAGS)
octave_LINK         = $(CC) -fPIC $(C_BUILD_FLAGS) -shared $(CFLAGS) $(LDFLAGS) $(octave_OBJECTS) \
  -o $(B)/lib/effects/octave.so -Wl,-rpath,$(ABS_BUILD)/lib $(B)/lib/libtonegen.so.2.5.1 $(LDLIBS)
octave_INSTALL_LINK = $(CC) -fPIC $(C_BUILD_FLAGS) -shared $(CFLAGS) $(LDFLAGS) $(octave_OBJECTS) \
  -o $(B)/.obj/octave/.install/octave.so '-Wl,-rpath,$$ORIGIN/..' $(B)/lib/libtonegen.so.2.5.1 $(LDLIBS)

$(octave_OBJECTS): $(B)/.obj/octave/%.o: % $(call track,octave_COMPILE) | configured
	$(call compile,CC,octave_COMPILE)

$(B)/lib/effects/octave.so: $(octave_OBJECTS) $(B)/lib/libtonegen.so.2.5.1 $(call changed,octave_LINK)
	$(call run,LINK,octave_LINK)
$(B)/.obj/octave/.install/octave.so: $(B)/lib/effects/octave.so $(call changed,octave_INSTALL_LINK)
	$(call run,LINK,octave_INSTALL_LINK)
octave: $(B)/lib/effects/octave.so

# player

player_SOURCES     := src/player.c
player_OBJECTS     := $(player_SOURCES:%=$(B)/.obj/player/%.o)
player_COMPILE      = $(CC) -Iinclude -I$(B) $(C_BUILD_FLAGS) $(CPPFLAGS) $(CFLAGS)
player_LINK         = $(CC) $(C_BUILD_FLAGS) $(CFLAGS) $(LDFLAGS) $(player_OBJECTS) -o $(B)/bin/player \
  -Wl,-rpath,$(ABS_BUILD)/lib $(B)/lib/libtonegen.so.2.5.1 -ldl $(LDLIBS)
player_INSTALL_LINK = $(CC) $(C_BUILD_FLAGS) $(CFLAGS) $(LDFLAGS) $(player_OBJECTS) \
  -o $(B)/.obj/player/.install/player '-Wl,-rpath,$$ORIGIN/../lib' $(B)/lib/libtonegen.so.2.5.1 -ldl $(LDLIBS)

$(player_OBJECTS): $(B)/.obj/player/%.o: % $(call track,player_COMPILE) | configured
	$(call compile,CC,player_COMPILE)

$(B)/bin/player: $(player_OBJECTS) $(B)/lib/libtonegen.so.2.5.1 $(call changed,player_LINK)
	$(call run,LINK,player_LINK)
$(B)/.obj/player/.install/player: $(B)/bin/player $(call changed,player_INSTALL_LINK)
	$(call run,LINK,player_INSTALL_LINK)
player: $(B)/bin/player

# Tests

TESTS     :=
TEST_LOGS := $(B)/.test
ALL_TESTS := loads_effect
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

$(TEST_LOGS)/loads_effect:
	$(Q)$(run_test) loads_effect $(B) $(ABS_BUILD)/bin/player $(ABS_BUILD)/lib/effects/octave.so \
	  $(ABS_BUILD)/lib/libtonegen.so.2

# Installing: install-strip and uninstall go through the same list, with other meanings for its macros.

STRIP ?= strip
STAGE  = $(if $(value DESTDIR),$(call quote,$(if $(filter environment,$(origin DESTDIR)),$(value DESTDIR),$(DESTDIR))))
DEST   = $(STAGE)$(ABS_PREFIX)

install_files    = mkdir -p $2 && $(INSTALL) -m $1 $3 $2
install_binaries = $(install_files)
install_link     = mkdir -p $1 && ln -sfn $3 $1/$2
install-strip: install_binaries = $(install_files) && for file in $3; do $(STRIP) $4 $2/"$$(basename "$$file")" || exit; done
uninstall: install_files = for file in $3; do rm -f $2/"$$(basename "$$file")" || exit; done
uninstall: install_link = rm -f $1/$2

install install-strip: $(B)/.obj/player/.install/player $(B)/.obj/octave/.install/octave.so
install install-strip uninstall:
	$(call install_binaries,755,$(DEST)/bin, $(B)/.obj/player/.install/player)
	$(call install_binaries,755,$(DEST)/lib, $(B)/lib/libtonegen.so.2.5.1)
	$(call install_binaries,755,$(DEST)/lib/effects, $(B)/.obj/octave/.install/octave.so)
	$(call install_link,$(DEST)/lib,libtonegen.so.2,libtonegen.so.2.5.1)
	$(call install_link,$(DEST)/lib,libtonegen.so,libtonegen.so.2)

# Header dependencies, as the compiler found them

OBJECTS   = $(tone_OBJECTS) $(octave_OBJECTS) $(player_OBJECTS)
FINISHED := $(wildcard $(OBJECTS:=.d))
-include $(FINISHED)
$(filter-out $(FINISHED:.d=),$(OBJECTS)): FORCE

# Housekeeping

PRODUCTS      = $(B)/lib/libtonegen.so.2.5.1 $(B)/lib/libtonegen.so.2 $(B)/lib/libtonegen.so \
  $(B)/lib/effects/octave.so $(B)/bin/player
BUILD_FOLDERS = lib lib/effects bin
# Only a folder that make has built in is cleaned, and only of what make put there.
remove = $(if $(realpath $(B)/.cmd),rm -rf $1)
clean:
	$(call remove,$(B)/.obj $(B)/.stamp $(B)/.test $(PRODUCTS))
distclean: clean
	$(call remove,$(CONFIGURED_FILES) $(B)/compile_commands.json $(B)/.probe $(B)/.cmd)
	@{ (cd $(B) && rmdir -p $(BUILD_FOLDERS)); rmdir $(B); } 2>/dev/null || :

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
