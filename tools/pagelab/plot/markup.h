/* SPDX-License-Identifier: GPL-2.0 */
#ifndef _PL_PLOT_MARKUP_H
#define _PL_PLOT_MARKUP_H

#include <pagelab/port.h>

/*
 * Writes any bytes as text of HTML or XML, fit for a quoted attribute too.
 * What cannot be shown is spelled as by pl_put_safe().
 */
void pl_put_markup(const char *text, FILE *out);

/* Writes an element that holds text alone. Attributes may follow in @tag. */
__printf(3, 4)
void pl_put_element(FILE *out, const char *tag, const char *format, ...);

#endif /* _PL_PLOT_MARKUP_H */
