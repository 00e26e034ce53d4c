/* SPDX-License-Identifier: GPL-2.0 */
/* libCacheSim's oracleGeneral: these records, and no header. */
#ifndef _PL_FORMAT_ORACLE_H
#define _PL_FORMAT_ORACLE_H

#include <linux/types.h>

#define PL_ORACLE_NEVER (~0ULL)

struct pl_oracle_record {
	__le32 seconds;
	__le64 id;
	__le32 size;
	__le64 next; /* the next request for @id, counted from 1 */
} __attribute__((packed));

#endif /* _PL_FORMAT_ORACLE_H */
