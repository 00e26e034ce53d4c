/* SPDX-License-Identifier: GPL-2.0 */
/* What libFuzzer calls. It has no header for C. */
#ifndef _PL_FUZZ_TARGET_H
#define _PL_FUZZ_TARGET_H

#include <pagelab/port.h>

int LLVMFuzzerInitialize(int *argc, char ***argv);
int LLVMFuzzerTestOneInput(const u8 *data, size_t len);

#endif /* _PL_FUZZ_TARGET_H */
