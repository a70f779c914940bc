#!/bin/sh
# Sends three tables, waits for the schedule, and prints it as CSV.
# Usage: sh examples/curl.sh [URL]
set -eu
url=${1:-http://127.0.0.1:8000}
cd "$(dirname "$0")"

job=$(curl -sS --fail-with-body "$url/jobs?time_limit_seconds=30" \
    -F units=@units.csv -F demand=@demand.csv -F renewables=@renewables.csv \
    -F name=tomorrow -F reserve_fraction=0.08) || { echo "$job" >&2; exit 1; }
id=$(echo "$job" | sed 's/^{"id":"\([^"]*\)".*/\1/')

# The server holds each request for up to a minute, and answers 202 while the job is unfinished.
while [ "$(curl -sS -o /dev/null -w '%{http_code}' "$url/jobs/$id/schedule?wait=60")" = 202 ]; do :; done
curl -sS --fail-with-body "$url/jobs/$id/schedule?format=csv"
