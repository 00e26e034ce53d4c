/* SPDX-License-Identifier: GPL-2.0 */
/* The bytes of a .plt file; see Documentation/recordings.md. */
#ifndef _PL_TRACE_PLT_LAYOUT_H
#define _PL_TRACE_PLT_LAYOUT_H

#include <endian.h>
#include <zlib.h>

#include "trace/plt.h"
#include "trace/scan.h"

#define PL_PLT_MAGIC "\x89PLT\r\n\x1a\n"
#define PL_PLT_VERSION 1

/* The same in every version, so that a newer one is told from damage. */
struct pl_plt_header {
	u8 magic[8];
	__le32 version;
	__le32 crc;
};

/* Precedes one zstd frame of events. A block of no bytes closes the file. */
struct pl_plt_block {
	__le32 sequence;
	__le32 raw_bytes;
	__le32 packed_bytes;
	__le32 packed_crc;
	__le32 crc;
};

#define PL_PLT_MAX_RAW (1U << 20)
#define PL_PLT_MAX_PACKED (2U << 20)

/* Two bytes, six numbers and the text. */
#define PL_PLT_MAX_EVENT (2 + 6 * 10 + PAGELAB_EVENT_MAX_TEXT)

/* The C library's conversions do not tell sparse the byte order. */
static inline __le32 pl_to_le32(u32 value)
{
	u32 bytes = htole32(value);
	__le32 stored;

	memcpy(&stored, &bytes, sizeof(stored));
	return stored;
}

static inline u32 pl_from_le32(__le32 stored)
{
	return pl_load_le32(&stored);
}

static inline __le32 pl_plt_crc(const void *bytes, size_t len)
{
	return pl_to_le32(crc32(0, bytes, len));
}

/* Either kind of header ends in the checksum of the rest of it. */
#define pl_plt_header_crc(header) \
	pl_plt_crc(header, sizeof(*(header)) - sizeof((header)->crc))

#endif /* _PL_TRACE_PLT_LAYOUT_H */
