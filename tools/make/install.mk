# SPDX-License-Identifier: GPL-2.0
#
# Installing, and the Debian packages.

PREFIX ?= /usr/local
BINDIR ?= $(PREFIX)/bin
INCLUDEDIR ?= $(PREFIX)/include
DATADIR ?= $(PREFIX)/share
MANDIR ?= $(DATADIR)/man
DOCDIR ?= $(DATADIR)/doc/pagelab
# DKMS looks in /usr/src alone; but a private prefix holds all that is installed.
SRCDIR ?= $(if $(filter /usr /usr/local,$(PREFIX:/=)),/usr,$(PREFIX))/src

DKMS_DIR = $(SRCDIR)/pagelab-$(VERSION)
COMPLETION = $(DATADIR)/bash-completion/completions/pagelab

# $(call each_set,FUNCTION) calls it with FROM, TO and the files under FROM.
define each_set
$(call $1,include/pagelab,$(INCLUDEDIR)/pagelab,$(call find,include/pagelab,%.h))
$(call $1,include/uapi/linux,$(INCLUDEDIR)/linux,$(wildcard include/uapi/linux/*.h))
$(call $1,Documentation/man,$(MANDIR)/man1,$(wildcard Documentation/man/*.1))
$(call $1,Documentation,$(DOCDIR),$(shell find Documentation -type f ! -path '*/man/*'))
$(call $1,tools/examples,$(DOCDIR)/examples,$(call find,tools/examples,%.c %.h))
$(call $1,.,$(DKMS_DIR),Kbuild $(call find,include module,%.c %.h))
endef

install_set = @for f in $(patsubst $1/%,%,$3); do \
	install -D -m 644 "$1/$$f" "$(DESTDIR)$2/$$f" || exit; done
remove_set = @for f in $(patsubst $1/%,%,$3); do rm -f "$(DESTDIR)$2/$$f" || exit; done

.PHONY: install uninstall deb check-deb
install: $(BUILD)/pagelab
	@install -D -m 755 $(BUILD)/pagelab "$(DESTDIR)$(BINDIR)/pagelab"
	@install -D -m 644 tools/packaging/completion.bash "$(DESTDIR)$(COMPLETION)"
	$(call each_set,install_set)
	@sed 's/@VERSION@/$(VERSION)/' tools/packaging/dkms.conf | \
		install -m 644 /dev/stdin "$(DESTDIR)$(DKMS_DIR)/dkms.conf"
	@echo 'pagelab is installed under $(DESTDIR)$(PREFIX). To build and install its module:'
	@echo '  sudo dkms install $(if $(filter /usr/src,$(SRCDIR)),pagelab/$(VERSION),$(DKMS_DIR))'

# A module left in DKMS without its source could no longer be removed.
uninstall:
	@if [ -z "$(DESTDIR)" ] && \
	    [ "$$(readlink /var/lib/dkms/pagelab/$(VERSION)/source)" = "$(DKMS_DIR)" ]; then \
		dkms remove pagelab/$(VERSION) --all; fi
	@rm -f "$(DESTDIR)$(BINDIR)/pagelab" "$(DESTDIR)$(COMPLETION)" \
		"$(DESTDIR)$(DKMS_DIR)/dkms.conf"
	$(call each_set,remove_set)
	@for d in "$(INCLUDEDIR)/pagelab" "$(DOCDIR)" "$(DKMS_DIR)"; do \
		[ ! -d "$(DESTDIR)$$d" ] || find "$(DESTDIR)$$d" -type d -empty -delete; done
	@echo 'pagelab is removed from $(DESTDIR)$(PREFIX).'

deb:
	@tools/vm/setup deb
	@tools/packaging/build-debs $(VERSION) $(BUILD)

check-deb:
	@tools/vm/setup check-deb
	@PAGELAB_BUILD='$(abspath $(BUILD))' PAGELAB_TEST_TIMEOUT=3600 \
		selftests/run $(if $(filter 1,$(V)),--verbose) deb
