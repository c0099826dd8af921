#!/usr/bin/env bash
# One job of a shared test. parallel.sh and slurm.sh call it; so can any other scheduler.
#
#   job.sh simulate FOLDER SIZE NUMBER ALGORITHM KEY=VALUE...   the NUMBER-th SIZE simulations, counting from 1
#   job.sh join FOLDER JOBS                                     the test, from jobs 1 to JOBS
set -euo pipefail
export QT_QPA_PLATFORM=offscreen

# Debian 12's launcher is broken, but the program behind it works. Set QGIS_PROCESS to use another.
process=${QGIS_PROCESS:-qgis_process}
if [[ -z ${QGIS_PROCESS:-} ]] && command -v qgis_process.bin >/dev/null; then
    process=qgis_process.bin
fi

case ${1:-} in
simulate)
    folder=$2 size=$3 number=$4 algorithm=$5
    shift 5
    # A table from an earlier attempt must not stand in for a job that fails.
    rm -f "$folder/shard-$number.gpkg"
    "$process" run "patternstats:$algorithm" -- "$@" SIMULATIONS="$size" FIRST_SIMULATION=$(((number - 1) * size + 1)) \
        OUTPUT=TEMPORARY_OUTPUT OUTPUT_SIMULATIONS="$folder/shard-$number.gpkg" >"$folder/shard-$number.log" 2>&1 || {
        cat "$folder/shard-$number.log" >&2
        exit 1
    }
    ;;
join)
    folder=$2 tables=()
    for ((number = 1; number <= $3; ++number)); do
        tables+=("SIMULATION_TABLES=$folder/shard-$number.gpkg")
    done
    "$process" run patternstats:envelopetest -- "${tables[@]}" OUTPUT="$folder/result.csv" \
        OUTPUT_TESTS="$folder/tests.csv" OUTPUT_HTML_FILE="$folder/report.html" OUTPUT_CHART="$folder/chart.pdf"
    ;;
*)
    sed -n '2,5s/^# \{0,1\}//p' "$0" >&2
    exit 2
    ;;
esac
