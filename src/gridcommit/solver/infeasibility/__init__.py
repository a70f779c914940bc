"""Why a problem has no schedule, and what would mend it."""
