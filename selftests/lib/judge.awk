# SPDX-License-Identifier: GPL-2.0
#
# Read one test's TAP, given its exit status in "status".  Print
# "PASSED FAILED SKIPPED", and then what else was wrong, which is one more failure.

BEGIN { planned = -1 }

/^ok( |$)/ && toupper($0) ~ /# *SKIP/	{ skipped++; next }
/^ok( |$)/				{ passed++ }
/^not ok( |$)/				{ failed++ }
/^Bail out!/				{ bailed = 1 }
/^1\.\.[0-9]+/ {
	planned = substr($1, 4) + 0
	skip_all = !planned && toupper($0) ~ /# *SKIP +[^ ]/
}

END {
	ran = passed + failed + skipped
	if (status == "none")
		problem = "did not finish"
	else if (status == 124)
		problem = "timed out"
	else if (bailed)
		problem = "bailed out"
	else if (planned < 0)
		problem = "ended without a plan, status " status
	else if (planned != ran)
		problem = "planned " planned " but ran " ran
	else if (skip_all && (status == 0 || status == 4))
		skipped = 1
	else if (!ran)
		problem = "ran no test"
	else if (status != 0 && !failed)
		problem = "exited with status " status
	print passed + 0, failed + (problem != ""), skipped + 0, problem
}
