// SPDX-License-Identifier: GPL-2.0
#include <math.h>

#include "analysis/confidence.h"

/* Exact up to five degrees, and then Fisher's expansion, to four digits. */
double pl_student_t(size_t degrees)
{
	static const double exact[] = { 12.7062, 4.3027, 3.1824, 2.7764, 2.5706 };
	double inverse = 1.0 / degrees;

	if (degrees <= ARRAY_SIZE(exact))
		return exact[degrees - 1];
	return 1.959964 + inverse * (2.372271 + inverse * (2.822499 +
			  inverse * (2.555850 + inverse * 1.589534)));
}

double pl_margin(double deviation, size_t n)
{
	return pl_student_t(n - 1) * deviation / sqrt(n);
}
