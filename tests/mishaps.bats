#!/usr/bin/env bats
# Full disks, closed pipes and signals, for every filter. The jobs are in filters.bash.
# shellcheck disable=SC2016,SC2154
load common
load filters

setup_file() {
	make_inputs
}

# Gives a job with -o files to keep, which differ from those that it would write.
make_earlier_files() {
	earlier_names='' earlier_bytes=''
	[[ $gives == f* ]] || return 0
	"${job[@]}" <"$input"
	local file
	for file in out/*; do
		echo earlier >>"$file"
	done
	list_files
	earlier_names=$left earlier_bytes=$(cksum out/*)
}

files_are_as_before() {
	list_files
	equal "$left" "$earlier_names"
	[[ ! $left ]] || equal "$(cksum out/*)" "$earlier_bytes"
}

# cannot_write 'SHELL COMMANDS': after those, the job exits 1 and says why.
cannot_write() {
	local said status=0
	said=$(exec 2>&1 && eval "$1" && exec "${job[@]}" <"$input") || status=$?
	[[ $status == 1 && $said == *'cannot write'* && $said != *'#end'* ]] || complain "after '$1': status $status: $said"
}

fails_on_a_full_device() {
	if [[ $gives == file ]]; then
		ln -s /dev/full "${job[-2]}"
		cannot_write :
	else
		cannot_write 'exec >/dev/full'
	fi
}

@test "a full device is an error" {
	[[ -w /dev/full ]] || skip 'there is no /dev/full'
	each_filter '[a-z]+' 'stream|bytes|file' fails_on_a_full_device
}

# The result goes to a pipe, which has no limit.
fails_without_room() {
	if [[ $gives != f* && $spools != spools ]]; then
		(ulimit -f 0 && exec "${job[@]}" <"$input" 2>&1) | cat >/dev/null
		return
	fi
	make_earlier_files
	cannot_write 'ulimit -f 0'
	files_are_as_before
}

@test "with no room for a result or a temporary file, a job fails and keeps the earlier files; the others need none" {
	each_filter '[a-z]+' '.*' fails_without_room
}

fails_without_a_reader() {
	local status=0
	"${job[@]}" <"$input" >&8 || status=$?
	((status)) || complain 'the status is 0'
	cannot_write "trap '' PIPE; exec >&8"
	cannot_write 'exec >&-'
	list_files
	equal "$left" ''
}

@test "a closed pipe and a closed standard output are errors" {
	mkfifo pipe
	# shellcheck disable=SC2094
	exec 7<>pipe 8>pipe 7<&-
	each_filter '[a-z]+' 'stream|bytes' fails_without_a_reader
}

@test "with standard error closed, notes go into no file" {
	printf '%s\n' '#reach 1x1' '1 0 0 0 0 1 0 0' | as_stream point >checked
	equal "$(xform --repeat 2:5,0,0 <checked 2>&- | records | xargs)" '1 0 0 0 0 1 0 0 6 0 0 0 0 1 1 1'
}

need_env_signals() {
	env --default-signal=INT true 2>/dev/null || skip 'env is not that of GNU coreutils 8.31 or later'
}

# More blank lines than a pipe holds follow the input, so once they are written the job has read all the rest.
stops_while_reading() {
	[[ $gives == f* || $spools == spools ]] || return 0
	local signal status
	make_earlier_files
	for signal in INT TERM HUP; do
		env --default-signal "${job[@]}" <pipe >written &
		{ cat "$input" blanks && kill -$signal $!; } >pipe
		status=0
		wait $! || status=$?
		equal "$(kill -l $status)" $signal
		files_are_as_before
	done
}

@test "a signal during the reading leaves no file, and keeps the earlier ones" {
	need_env_signals
	mkfifo pipe
	head -c 300000 /dev/zero | tr '\0' '\n' >blanks
	each_filter '[a-z]+' '.*' stops_while_reading
}

# A signal that is blocked and waiting from the start is first noticed when the result is being written.
stops_while_writing() {
	local signal status
	make_earlier_files
	for signal in INT TERM HUP; do
		status=0
		env --default-signal --block-signal=$signal bash -c 'kill -$0 $$ && exec "$@"' $signal "${job[@]}" <"$input" ||
			status=$?
		equal $status 1
		files_are_as_before
	done
}

@test "a signal during the writing leaves no file, and keeps the earlier ones" {
	need_env_signals
	each_filter '[a-z]+' 'file|folder' stops_while_writing
}

@test "a full disk is reported before any later fault of the input" {
	{ seq 0 4093 | awk '{ print $1, 0, 0, $1 + 1, 0, 0, 0, 0, 1, 0 }' && printf '0 1 0 1 1 0 0 0 1 %s\n' 1 0; } | as_stream seg >rows
	refuses 1 'cannot write' 'chain -b rows >/dev/full'
}
