# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
#
# The machine that tools/vm/run boots: accelerator, initramfs, disks, devices.

QEMU=(qemu-system-x86_64 -nodefaults -no-user-config -display none -no-reboot
      -machine 'q35,smm=off,sata=off,smbus=off')

# The limits are generous because an emulated guest on a busy host stalls for
# reasons that are not its own.
KERNEL_ARGS=(console=ttyS0 loglevel=5 panic=-1 oops=panic sysrq_always_enabled
	     printk.devkmsg=on no_timer_check tsc=reliable mitigations=off
	     cryptomgr.notests nmi_watchdog=0 watchdog_thresh=60
	     rcupdate.rcu_cpu_stall_timeout=120)

# Nested hosts may offer a /dev/kvm that cannot run a kernel, so try one: with
# no root filesystem it must get as far as its panic.
probe_kvm()
{
	timeout -s KILL 10 "${QEMU[@]}" -accel kvm -cpu host -smp 2 -m 512 \
		-kernel "$1/vmlinuz" -append "${KERNEL_ARGS[*]}" \
		-serial file:console >errors 2>&1 &
	wait $! 2>/dev/null || true
	if grep -qs 'Unable to mount root' console; then
		echo kvm
	else
		echo tcg
	fi >accelerator
}

# accelerator KERNEL_DIR: print kvm or tcg.
accelerator()
{
	local dir

	if [ -n "${PAGELAB_ACCEL-}" ]; then
		echo "$PAGELAB_ACCEL"
	elif [ -r /dev/kvm ] && [ -w /dev/kvm ]; then
		dir=$(cached "kvm-$(</proc/sys/kernel/random/boot_id)" probe_kvm "$1")
		cat "$dir/accelerator"
	else
		echo tcg
	fi
}

# make_initramfs KERNEL_DIR: write ./initramfs.
make_initramfs()
{
	local busybox file n=10

	busybox=$(command -v busybox)
	mkdir -p root/{bin,modules}
	cp "$busybox" root/bin
	{ ldd "$busybox" 2>/dev/null || true; } | { grep -o '/[^ ]*' || true; } |
		xargs -r cp -L --parents -t root
	install "$VM_DIR/guest/early" root/init
	install "$VM_DIR/guest/init" root/init.late

	modprobe -C /dev/null -d "$1" -S "$(<"$1/release")" --show-depends -a \
		virtio_pci virtio_blk virtio_console 9pnet_virtio 9p overlay \
		crc32c_generic ext4 |
		sed -n 's/^insmod \(.*\.ko[.xz]*\).*/\1/p' |
		awk '!/crc32c-intel/ && !seen[$0]++' |
		while read -r file; do
			n=$((n + 1))
			xz -dcf "$file" >"root/modules/$n.ko"
		done
	(cd root && find . | cpio --quiet -o -H newc -R 0:0) >initramfs
	rm -r root
}

# initramfs KERNEL_DIR: print the path of that kernel's initramfs.
initramfs()
{
	local sum dir

	sum=$(cat "$1/release" "$VM_DIR"/{qemu.sh,guest/early,guest/init} | sha256sum)
	dir=$(cached "${1##*/}/initramfs-${sum:0:8}" make_initramfs "$1")
	echo "$dir/initramfs"
}

# make_disk FILE: a sparse, empty ext4 filesystem.
make_disk()
{
	truncate -s 8G "$1"
	mkfs.ext4 -q -F -b 4096 -E nodiscard,lazy_itable_init=1,lazy_journal_init=1 "$1"
}

# The functions below add to the caller's array "qemu".  In QEMU's options a
# comma is written twice.

# add_cpus ACCELERATOR NUMBER single|multi
#
# With a thread for each emulated CPU, QEMU 7.2 can keep its translation of code
# that another CPU is just rewriting. A kernel that flips a static key or sets a
# probe then dies of a breakpoint that is no longer there ("Oops: int3").
add_cpus()
{
	case $1 in
	kvm)	qemu+=(-accel kvm -cpu host) ;;
	tcg)	qemu+=(-accel "tcg,thread=$3"
		       -cpu 'qemu64,+ssse3,+sse4.1,+sse4.2,+popcnt') ;;
	*)	die "PAGELAB_ACCEL is '$1'; it may be kvm or tcg" ;;
	esac
	qemu+=(-smp "$2")
}

add_disk()
{
	qemu+=(-drive "file=${1//,/,,},format=raw,if=virtio,cache=unsafe")
}

# add_folder TAG DIR [OPTION]
add_folder()
{
	qemu+=(-fsdev "local,id=$1,path=${2//,/,,},security_model=none,multidevs=remap${3:+,$3}"
	       -device "virtio-9p-pci,fsdev=$1,mount_tag=$1")
}

# add_channel ID DIR: a character device fed by DIR/ID.in that fills DIR/ID.out.
add_channel()
{
	mkfifo "$2/$1.in"
	: >"$2/$1.out"
	qemu+=(-chardev "pipe,id=$1,path=${2//,/,,}/$1")
}
