/* SPDX-License-Identifier: GPL-2.0 */
#ifndef _PAGELAB_VERSION_H
#define _PAGELAB_VERSION_H

#define PAGELAB_VERSION "0.1.0"

#endif /* _PAGELAB_VERSION_H */
