# dialects. Needs GNU Make 3.81 or later and a C++ compiler; try "make help".
# Converted from CMakeLists.txt by cmake2make (mark 1:08b7987766135a20). This file is yours to edit.

# Settings: override them on the command line or in the environment.

BUILD_DIR ?= build
prefix    ?= /usr/local
PREFIX    ?= $(prefix)

CXX := $(if $(filter default undefined,$(origin CXX)),c++,$(CXX))
AR  ?= ar

BUILD_TYPE ?=
ifneq ($(filter-out Debug Release RelWithDebInfo MinSizeRel,$(BUILD_TYPE)),)
  $(error BUILD_TYPE must be Debug, Release, RelWithDebInfo or MinSizeRel; for another, convert again with -DCMAKE_BUILD_TYPE=$(BUILD_TYPE))
endif

# What the build type decides
CXX_BUILD_FLAGS_Debug          = -g
CXX_BUILD_FLAGS_Release        = -O3 -DNDEBUG
CXX_BUILD_FLAGS_RelWithDebInfo = -O2 -g -DNDEBUG
CXX_BUILD_FLAGS_MinSizeRel     = -Os -DNDEBUG
CXX_BUILD_FLAGS                = $(CXX_BUILD_FLAGS_$(BUILD_TYPE))

B := $(patsubst %/,%,$(BUILD_DIR))
ifneq ($(words $(B))$(if $(subst $(realpath .)/,,$(realpath $(B))/),,taken),1)
  $(error BUILD_DIR must name a folder of its own, without spaces)
endif

DEFAULT_TARGETS := dialect98 dialect11 dialects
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

# dialect98

dialect98_SOURCES := common/dialect.cpp
dialect98_OBJECTS := $(dialect98_SOURCES:%=$(B)/.obj/dialect98/%.o)
dialect98_FLAGS    = -DENTRY=classic -DLEVEL=2 -Ddialect98_EXPORTS -Icommon $(CXX_BUILD_FLAGS) -std=c++98 -fPIC
dialect98_COMPILE  = $(CXX) $(dialect98_FLAGS) $(CPPFLAGS) $(CXXFLAGS)
dialect98_LDFLAGS  = -fPIC $(CXX_BUILD_FLAGS) -shared -Wl,-soname,libdialect98.so
dialect98_LINK     = $(CXX) $(dialect98_LDFLAGS) $(CXXFLAGS) $(LDFLAGS) $(dialect98_OBJECTS) \
  -o $(B)/classic/libdialect98.so $(LDLIBS)

$(dialect98_OBJECTS): $(B)/.obj/dialect98/%.o: % $(call track,dialect98_COMPILE)
	$(call compile,CXX,dialect98_COMPILE)

$(B)/classic/libdialect98.so: $(dialect98_OBJECTS) $(call changed,dialect98_LINK)
	$(call run,LINK,dialect98_LINK)
dialect98: $(B)/classic/libdialect98.so

# dialect11

dialect11_SOURCES := common/dialect.cpp
dialect11_OBJECTS := $(dialect11_SOURCES:%=$(B)/.obj/dialect11/%.o)
dialect11_FLAGS    = -DENTRY=modern -DLEVEL=3 -DTRACE -Ddialect11_EXPORTS -Icommon $(CXX_BUILD_FLAGS) -std=gnu++11 \
  -fPIC
dialect11_COMPILE  = $(CXX) $(dialect11_FLAGS) $(CPPFLAGS) $(CXXFLAGS)
dialect11_LDFLAGS  = -fPIC $(CXX_BUILD_FLAGS) -shared -Wl,-soname,libdialect11.so
dialect11_LINK     = $(CXX) $(dialect11_LDFLAGS) $(CXXFLAGS) $(LDFLAGS) $(dialect11_OBJECTS) \
  -o $(B)/modern/libdialect11.so $(LDLIBS)

$(dialect11_OBJECTS): $(B)/.obj/dialect11/%.o: % $(call track,dialect11_COMPILE)
	$(call compile,CXX,dialect11_COMPILE)

$(B)/modern/libdialect11.so: $(dialect11_OBJECTS) $(call changed,dialect11_LINK)
	$(call run,LINK,dialect11_LINK)
dialect11: $(B)/modern/libdialect11.so

# dialects

dialects_SOURCES := main.cpp
dialects_OBJECTS := $(dialects_SOURCES:%=$(B)/.obj/dialects/%.o)
dialects_FLAGS    = -DLEVEL=2 -DTOP_ONLY -DTRACE -Icommon $(CXX_BUILD_FLAGS)
dialects_COMPILE  = $(CXX) $(dialects_FLAGS) $(CPPFLAGS) $(CXXFLAGS)
dialects_LIBS     = $(B)/classic/libdialect98.so $(B)/modern/libdialect11.so
dialects_LINK     = $(CXX) $(CXX_BUILD_FLAGS) $(CXXFLAGS) $(LDFLAGS) $(dialects_OBJECTS) -o $(B)/dialects \
  -Wl,-rpath,$(ABS_BUILD)/classic:$(ABS_BUILD)/modern $(dialects_LIBS) $(LDLIBS)

$(dialects_OBJECTS): $(B)/.obj/dialects/%.o: % $(call track,dialects_COMPILE)
	$(call compile,CXX,dialects_COMPILE)

$(B)/dialects: $(dialects_OBJECTS) $(B)/classic/libdialect98.so $(B)/modern/libdialect11.so \
  $(call changed,dialects_LINK)
	$(call run,LINK,dialects_LINK)
dialects: $(B)/dialects

# Tests

TESTS     :=
TEST_LOGS := $(B)/.test
ALL_TESTS := each_library_has_its_own_flags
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

$(TEST_LOGS)/each_library_has_its_own_flags:
	$(Q)$(run_test) $(@F) $(B) $(ABS_BUILD)/dialects

# Header dependencies, as the compiler found them

OBJECTS   = $(dialect98_OBJECTS) $(dialect11_OBJECTS) $(dialects_OBJECTS)
FINISHED := $(wildcard $(OBJECTS:=.d))
-include $(FINISHED)
$(filter-out $(FINISHED:.d=),$(OBJECTS)): FORCE

# Housekeeping

PRODUCTS      = $(B)/classic/libdialect98.so $(B)/modern/libdialect11.so $(B)/dialects
BUILD_FOLDERS = classic modern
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
	@echo 'Settings: BUILD_DIR PREFIX DESTDIR CXX AR CPPFLAGS CXXFLAGS LDFLAGS LDLIBS V=1'
	@echo '  TESTS                 run only the tests whose name matches this regular expression'
	@echo '  BUILD_TYPE=           Debug, Release, RelWithDebInfo or MinSizeRel'
