#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
#
# A user's whole way with the packages: clone, make deb, delete the clone,
# install into a minimal Debian, let DKMS build, use it on both kernels, remove.
# Then the same module by "make install" and DKMS, and "make uninstall".
# The tree is filled natively, where compiling is quick, and used in the guests.
. "$PAGELAB_SRC/selftests/lib/tap.sh"

[ "$(id -u)" = 0 ] || skip_all "a chroot needs root"

# In namespaces of its own, so that no mount and no daemon outlives the command.
# Without /sys, DKMS has no cause to load anything here.
in_tree()
{
	# shellcheck disable=SC2016 # for the inner shell
	unshare --mount --pid --fork sh -ec \
		'mount -t proc proc tree/proc; exec chroot tree "$@"' sh \
		env -i PATH=/usr/sbin:/usr/bin:/sbin:/bin DEBIAN_FRONTEND=noninteractive "$@"
}

build_from_a_clone()
{
	git clone -q "file://$PAGELAB_SRC" clone
	make -C clone deb BUILD=build
	lintian --allow-root --fail-on error,warning clone/build/deb/*.changes
	mv clone/build/*.deb .
	rm -rf clone
}

# A kernel's headers, as installing them would leave them, without its image.
add_kernel()
{
	local dir release

	dir=$("$PAGELAB_SRC/tools/vm/kernel" "$1")
	release=$(<"$dir/release")
	mkdir -p "tree$dir" "tree/lib/modules/$release/kernel" tree/boot
	cp -a "$dir"/{usr,build} "tree$dir"
	cp "$dir"/boot/config-* tree/boot
	cp "$dir/lib/modules/$release"/modules.{builtin*,order} "tree/lib/modules/$release"
	ln -s "$dir/build" "tree/lib/modules/$release/build"
}

make_tree()
{
	local sources

	mapfile -t sources < <(grep -ls bookworm-security /etc/apt/sources.list{,.d/*})
	mmdebstrap --quiet --variant=apt --include=sqlite3,libelf1,pahole,openssl,mount \
		bookworm tree "${sources[@]}"
	in_tree apt-get -qq update
	add_kernel 6.1
	add_kernel 6.12
	cp ./*.deb "$PAGELAB_SRC/selftests/deb/use.sh" tree/tmp
}

# The tree has no libraries to build with, so the tool is the packaged one.
install_from_source()
{
	git clone -q "file://$PAGELAB_SRC" tree/src
	mkdir tree/src/build
	dpkg --fsys-tarfile pagelab_*.deb | tar -xO ./usr/bin/pagelab >tree/src/build/pagelab
	in_tree make -C /src -o build/pagelab install
	in_tree dkms install "pagelab/$(dpkg -f pagelab_*.deb Version)" \
		-k "$(<"$("$PAGELAB_SRC/tools/vm/kernel" 6.12)/release")"
	[ -n "$(find tree/usr/lib/modules -name 'pagelab.ko*')" ]
}

leftovers()
{
	find tree/{usr,etc,var/lib/dkms} -name '*pagelab*'
}

check "make deb, clean under lintian" build_from_a_clone
check "a minimal Debian" make_tree
[ "$tap_failures" = 0 ] || bail_out "nothing to install"

check "the packages install" in_tree sh -c \
	'apt-get install -y --no-install-recommends /tmp/*.deb'
like "DKMS built for both kernels" "$(in_tree dkms status)" \
	' 6\.1\.[^:]*: installed.* 6\.12\.[^:]*: installed'

for kernel in 6.1 6.12; do
	check "they work on $kernel" "$PAGELAB_SRC/tools/vm/run" --kernel $kernel \
		--no-module -- sh tree/tmp/use.sh "$PWD/tree"
done

check "they can be removed" in_tree apt-get purge -y pagelab pagelab-dkms
is "and leave nothing" "$(leftovers)" ""

check "make install, and DKMS builds from that" install_from_source
check "make uninstall" in_tree make -C /src uninstall
is "takes the module away too" "$(leftovers)" ""
tap_done
