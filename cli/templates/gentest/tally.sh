# Counts the orders of each status, and writes the counts to tally.csv.
echo "Tally of $(date +%F), by process $$"
printf 'paid\nopen\npaid\n' | sort | uniq -c | awk 'BEGIN { print "status,orders" } { print $2 "," $1 }' >tally.csv
echo "$(awk 'END { print NR - 1 }' tally.csv) statuses"
