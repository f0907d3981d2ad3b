#!/usr/bin/env bats
# shellcheck disable=SC2016
load common

# flat 'X1 Y1 X2 Y2 [ROW]'...: bare segments in the plane z = 0.
flat() {
	printf '%s\n' "$@" | awk '{ print $1, $2, 0, $3, $4, 0, 0, 0, 1, $5 + 0 }'
}

# Each path as "x,y x,y ...", on a line of its own.
outlines() {
	records | awk '{ printf "%s%s,%s", NR == 1 ? "" : $8 == path ? " " : "\n", $1, $2; path = $8 } END { print "" }'
}

# "CLOSED OPEN LENGTH"
census() {
	records | awk '
		function finish() { if (here == first) closed++; else open++ }
		NR > 1 && $8 != path { finish() }
		NR == 1 || $8 != path { first = $1 " " $2 " " $3; x = $1; y = $2; z = $3 }
		{ total += sqrt(($1 - x) ^ 2 + ($2 - y) ^ 2 + ($3 - z) ^ 2); x = $1; y = $2; z = $3; here = x " " y " " z; path = $8 }
		END { finish(); printf "%d %d %.2f\n", closed, open, total }'
}

@test "segments in any order make one path, which runs as most of its length does" {
	equal "$(flat '2 0 5 0' '1 0 0 0' '2 0 1 0' | chain | outlines)" '0,0 1,0 2,0 5,0'
	equal "$(flat '2 0 3 0' '1 0 0 0' '2 0 1 0' | chain | outlines)" '3,0 2,0 1,0 0,0'
}

@test "a loop repeats its first vertex, and starts at its least x and y" {
	equal "$(flat '1 1 0 1' '1 0 1 1' '0 1 0 0' '0 0 1 0' | chain | outlines)" '0,0 1,0 1,1 0,1 0,0'
}

@test "shuffling and reversing segments changes nothing" {
	torus | slice -x 2.1 >rows
	chain rows | records >wanted
	for seed in 1 2 3; do
		records rows | awk -v seed=$seed 'BEGIN { srand(seed) }
			{ if (rand() < 0.1) print $4, $5, $6, $1, $2, $3, $7, $8, $9, $10, rand(); else print $0, rand() }' |
			sort -k10,10n -k11,11n | cut -d' ' -f1-10 | chain | records | cmp - wanted
	done
}

@test "rows stay apart, and path numbers are unique" {
	flat '0 0 1 0 0' '1 0 2 0 3' '5 0 6 0 3' | chain >paths
	equal "$(records paths | cut -d' ' -f7,8 | uniq | xargs)" '0 0 3 1 3 2'
}

@test "a vertex has the normal and the further columns of the piece that starts there" {
	printf '%s\n' '1 0 0 1 0 -1 1 0 0 0 8' '0 0 0 1 0 0 0 0 1 0 7' | chain >paths
	equal "$(header columns paths)" 'x y z nx ny nz row path c11'
	equal "$(records paths | xargs)" '0 0 0 0 0 1 0 0 7 1 0 0 1 0 0 0 0 8 1 0 -1 1 0 0 0 0 8'
}

@test "repeats in either direction and segments of no length are dropped and counted" {
	equal "$(flat '0 0 1 0' '1 0 2 0' '0 0 1 0' '2 0 1 0' '1 0 1 0' | chain 2>notes | outlines)" '0,0 1,0 2,0'
	contains "$(<notes)" 'dropped 3 segments'
	equal "$({ cylinder && cylinder; } | slice -z 10 | chain | census)" '3 0 188.49'
}

@test "the two sides of a sheet make two paths" {
	equal "$({ plate && plate | inside_out; } | slice -x 50 | chain | census)" '0 2 40.00'
}

@test "paths go straight through a crossing, and a side branch is a path of its own" {
	equal "$(flat '-1 0 0 0' '0 0 0 1' '0 -1 0 0' '0 0 1 0' | chain | outlines | xargs)" '-1,0 0,0 1,0 0,-1 0,0 0,1'
	equal "$(flat '0 0 0 1' '-1 0 0 0' '0 0 1 0' | chain | outlines | xargs)" '-1,0 0,0 1,0 0,0 0,1'
}

@test "a star of 20,000 spokes loses none" {
	awk 'BEGIN { for (i = 0; i < 20000; i++) print 0, 0, 0, cos(i), sin(i), i / 1e9, 0, 0, 1, 0 }' >spokes
	equal "$(chain --tolerance 0 spokes | census)" '0 10000 20000.00'
}

@test "gaps close within the tolerance, the nearest first" {
	flat '0 0 1 0' '1.01 0 2 0' '1 0.08 1 1' >pieces
	equal "$(chain pieces | census)" '0 3 2.91'
	equal "$(chain --gap 0.1 pieces 2>notes | outlines | xargs)" '0,0 1.01,0 2,0 1,0.08 1,1'
	contains "$(<notes)" 'closed 1 gap'
}

@test "a mesh with a crack along every edge gives closed rows" {
	cylinder | cracked 1e-4 >gappy
	read -r closed open _ < <(slice -z 0.7 gappy | chain | census)
	equal "$closed $open" '42 0'
}

@test "triangles wound the wrong way do not turn holes inward" {
	cylinder | inside_out 'NR % 7 == 1' | slice -z 3 | chain 2>notes >paths
	near "$(over min '($1 * $4 + $2 * $5) / 10' paths)" 1 0.001
	contains "$(<notes)" 'wound both ways'
}

@test "a reversed segment keeps a sound normal round a sharp corner" {
	equal "$(flat '0 0 5 0' '4 0.1 5 0' | chain | over min '$6')" 1
}

@test "falling rows, the wrong kind and an empty result are refused" {
	flat '0 0 1 0 2' '0 1 1 1 1' >falling
	refuses 1 'falling:2: row 1 comes after row 2' 'chain falling'
	plate | as_stl | stl2tri >plate.tri
	refuses 1 "put 'slice' in front" 'chain plate.tri'
	refuses 1 'run it right after slice' 'slice -x 1 plate.tri | chain | chain'
	refuses 1 'no segment with any length' 'echo 1 1 1 1 1 1 0 0 1 0 | chain'
}
