/* SPDX-License-Identifier: GPL-2.0 */
/* libCacheSim's oracleGeneral: these records, little-endian, and no header. */
#ifndef _PL_FORMAT_ORACLE_H
#define _PL_FORMAT_ORACLE_H

#include <pagelab/port.h>

#define PL_ORACLE_NEVER (~0ULL)

struct pl_oracle_record {
	u32 seconds;
	u64 id;
	u32 size;
	u64 next; /* the next request for @id, counted from 1 */
} __attribute__((packed));

#endif /* _PL_FORMAT_ORACLE_H */
