// SPDX-License-Identifier: GPL-2.0
#include <pagelab/port.h>

int pl_grow(void *array, size_t old_len, size_t new_len, size_t size)
{
	void *old, *grown = pl_calloc(new_len, size);

	if (!grown)
		return -ENOMEM;
	memcpy(&old, array, sizeof(old));
	if (old)
		memcpy(grown, old, old_len * size);
	memcpy(array, &grown, sizeof(grown));
	pl_free(old);
	return 0;
}
EXPORT_SYMBOL_GPL(pl_grow);
