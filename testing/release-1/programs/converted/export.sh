echo "$(cat amount.txt) rows in $PWD on $(date +%F)"
echo "process $$" >&2
printf 'job,pid\n7,%s\n8,%s\n' $$ $$ > jobs.csv
printf '\000\001\377' > "$TMPDIR/image.bin"
