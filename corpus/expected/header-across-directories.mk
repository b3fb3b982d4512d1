# protocol. Needs GNU Make 3.81 or later and a C compiler; try "make help".
# Converted from CMakeLists.txt by cmake2make (mark 1:21a7f9b9fa416bca). This file is yours to edit.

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

DEFAULT_TARGETS := session client
TARGETS         := $(DEFAULT_TARGETS) messages schema

.PHONY: all $(TARGETS) test check install install-strip uninstall clean distclean help configured FORCE
all: $(DEFAULT_TARGETS) | configured
test check install install-strip: all

# Helpers

MAKEFLAGS += --no-builtin-rules
.SUFFIXES:
.DELETE_ON_ERROR:
unexport CDPATH

hash  := \#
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

# Configured files

FOLDERS = mkdir -p $(B)/client $(B)/schema
$(B)/.cmd/FOLDERS: $(call changed,FOLDERS) $(call missing,$(B)/client $(B)/schema)
	$(call run,GEN,FOLDERS,folders)

# Every compile and command waits for these.
configured: $(B)/.cmd/FOLDERS

# messages.h
messages.h_COMMAND = \
  mkdir -p $(B)/schema/include && \
  cd $(B)/schema && \
  mkdir -p include && \
  sed 's/.*/$(hash)define MESSAGE_&/' $(ABS_SOURCE)/schema/messages.txt > include/messages.h

$(B)/.cmd/messages.h_COMMAND: schema/messages.txt $(call changed,messages.h_COMMAND) \
  $(call missing,$(B)/schema/include/messages.h) | configured
	$(call run,GEN,messages.h_COMMAND,messages.h)
$(B)/schema/include/messages.h: $(B)/.cmd/messages.h_COMMAND ; +

# session

session_SOURCES := client/session.c
session_OBJECTS := $(session_SOURCES:%=$(B)/.obj/session/%.o)
session_COMPILE  = $(CC) -I$(B)/schema/include $(C_BUILD_FLAGS) $(CPPFLAGS) $(CFLAGS)
session_ARCHIVE  = rm -f $(B)/client/libsession.a && $(AR) qcs $(B)/client/libsession.a $(session_OBJECTS)

$(session_OBJECTS): $(B)/.obj/session/%.o: % $(call track,session_COMPILE) | configured messages
	$(call compile,CC,session_COMPILE)

$(B)/client/libsession.a: $(session_OBJECTS) $(call changed,session_ARCHIVE)
	$(call run,AR,session_ARCHIVE)
session: $(B)/client/libsession.a

# client

client_SOURCES := client/main.c
client_OBJECTS := $(client_SOURCES:%=$(B)/.obj/client/%.o)
client_COMPILE  = $(CC) -I$(B)/schema/include $(C_BUILD_FLAGS) $(CPPFLAGS) $(CFLAGS)
client_LINK     = $(CC) $(C_BUILD_FLAGS) $(CFLAGS) $(LDFLAGS) $(client_OBJECTS) -o $(B)/client/client \
  $(B)/client/libsession.a $(LDLIBS)

$(client_OBJECTS): $(B)/.obj/client/%.o: % $(call track,client_COMPILE) | configured messages
	$(call compile,CC,client_COMPILE)

$(B)/client/client: $(client_OBJECTS) $(B)/client/libsession.a $(call changed,client_LINK)
	$(call run,LINK,client_LINK)
client: $(B)/client/client

# messages

messages: $(B)/schema/include/messages.h

# schema: Whatever links this library waits for the header, however indirectly.

schema: messages

# Tests

TESTS     :=
TEST_LOGS := $(B)/.test
ALL_TESTS := says_hello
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

$(TEST_LOGS)/says_hello:
	$(Q)$(run_test) says_hello $(B)/client $(ABS_BUILD)/client/client

# Header dependencies, as the compiler found them

OBJECTS   = $(session_OBJECTS) $(client_OBJECTS)
FINISHED := $(wildcard $(OBJECTS:=.d))
-include $(FINISHED)
$(filter-out $(FINISHED:.d=),$(OBJECTS)): FORCE

# Housekeeping

PRODUCTS      = $(B)/schema/include/messages.h $(B)/client/libsession.a $(B)/client/client
BUILD_FOLDERS = client schema schema/include
# Only a folder that make has built in is cleaned, and only of what make put there.
remove = $(if $(realpath $(B)/.cmd),rm -rf $1)
clean:
	$(call remove,$(B)/.obj $(B)/.stamp $(B)/.test $(PRODUCTS))
distclean: clean
	$(call remove,$(B)/compile_commands.json $(B)/.probe $(B)/.cmd)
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
