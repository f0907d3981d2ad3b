#!/usr/bin/env bats
# shellcheck disable=SC2016
load common

@test "a 50 x 20 plate holds 8,094 points at 0.35 mm, whichever way it is sliced" {
	equal "$(plate | slice -x 0.35 | chain | interp | count)" 8094
	equal "$(plate | slice -z 0.35 | chain | interp | count)" 8094
}

@test "an open path starts half a pitch in, and carries the remainder round corners" {
	equal "$(flat_path '0 0' '1.25 0' '1.25 0.1' '1.25 2.7' | interp --pitch 1 | places 1,2)" '0.5,0 1.25,0.25 1.25,1.25'
}

@test "roundoff costs no point" {
	equal "$(flat_path '0 0' '0.1 0' '0.3 0' | interp --pitch 0.1 | count)" 3
	equal "$(flat_path '0 0' '19.999999 0' | interp --pitch 0.5 | count)" 40
}

@test "a closed path has no seam, unless --exact" {
	flat_path '0 0' '1.1 0' '1.1 1.1' '0 1.1' '0 0' >square
	equal "$(interp --pitch 1 square | places 1,2)" '0.55,0 1.1,0.55 0.55,1.1 0,0.55'
	equal "$(interp --pitch 1 --exact square | places 1,2)" '0.5,0 1.1,0.4 0.8,1.1 0,0.9'
	equal "$(cylinder | slice -z 0.5 | chain | interp | count)" $((60 * 126))
}

@test "a point takes the normal and the further columns of its piece" {
	printf '%s\n' '0 0 0 0 0 1 4 9 7' '1 0 0 0 0 1 4 9 0' '1 0 0 1 0 0 4 9 8' '1 0 -1 0 1 0 4 9 0' | interp -p 1 >points
	equal "$(records points | xargs)" '0.5 0 0 0 0 1 4 9 7 1 0 -0.5 1 0 0 4 9 8'
}

@test "the pitch is the stream's unless given, and is passed on" {
	plate | slice -x 2 | chain >paths
	equal "$(interp paths | header pitch)" 2
	equal "$(interp --pitch 250um paths | header pitch)" 0.25
	equal "$(interp --pitch 250um paths | count)" $((25 * 80))
	refuses 2 'give --pitch' 'grep -v "^#" paths | interp'
}

@test "paths too short for a point are counted" {
	{ flat_path '0 0' '2 0' && printf '%s 1 0 0 0 1 1 1\n' 0 0.9; } | interp -p 1 2>notes | count >found
	equal "$(<found)" 2
	contains "$(<notes)" '1 of 2 paths got no point'
}

@test "segments and triangles are taken too, and fill less than paths do" {
	hillside | as_stl | stl2tri >part
	direct=$(interp -p 0.5 part 2>notes | tee direct | count)
	sliced=$(slice -x 0.5 part | interp 2>>notes | count)
	chained=$(slice -x 0.5 part | chain | interp | count)
	holds "0 < $direct && $direct < $chained && 0 < $sliced && $sliced < $chained"
	equal "$(grep -c 'chain | interp. does better' notes)" 2
	same "$(header bounds direct)" "$(slice -x 1 part | header bounds)"
}

@test "a triangle is ruled parallel to its shortest side" {
	equal "$(echo 0 0 0 4 0 0 4 3 0 | as_stl | stl2tri | interp -p 1 | places 1,2)" '2,1 2.8,1.6 2.8,0.6 3.6,2.2 3.6,1.2'
}

@test "--stagger on rows 0.866 pitch apart makes a hexagonal lattice" {
	plate | slice -x 1.732050808 | chain | interp --pitch 2 --stagger >points
	equal "$(header row-pitch points)" 1.732050808
	read -r _ closest farthest < <(spacing 2 points)
	near "$closest" 1 1e-6
	near "$farthest" 1 1e-6
	equal "$(over max 'abs($3)' points)" 9
	equal "$(count points)" $((14 * 10 + 14 * 9))
}

@test "--align keeps the columns straight beside a slanting edge, and on loops" {
	sheet 1 1 'y = 10 * v; x = 20 * u + 3.3 * v; z = 0' | slice -y 1 | chain >paths
	holds "$(interp paths | records | awk '{ print $1 % 1 }' | sort -u | wc -l) > 5"
	equal "$(interp --align paths | records | awk '{ printf "%.4f\n", $1 % 1 }' | sort -u | wc -l)" 1
	equal "$(interp --align --stagger paths | records | awk '{ printf "%.4f\n", ($1 + $7 / 2) % 1 }' | sort -u | wc -l)" 1
	holds "$(interp --align paths | over min '$1 - 0.33 * $2') >= 0.25"
	cylinder | slice -z 0.866025404 | chain | interp --pitch 1 --stagger --align >points
	read -r _ closest _ < <(spacing 1 points)
	near "$closest" 0.997 0.002
}

@test "a mistyped pitch, an empty result and machine columns are refused" {
	flat_path '0 0' '1000 0' >line
	refuses 1 'raise --limit' 'interp -p 1nm line'
	plate | as_stl >plate.stl
	refuses 1 'raise --limit' 'stl2tri plate.stl | interp -p 1nm'
	sheet 20 20 'x = 20 * u; y = 20 * v; z = 0' | as_stream tri >cells
	full=$(interp -qp 0.05 cells | count)
	refuses 1 'over the limit of 100,000' 'interp -p 0.05 --limit 100000 cells'
	equal "$(wc -c <refused.out)" 0
	near "$(sed 's/.*about \([0-9,]*\) .*/\1/; s/,//g' refused.err)" "$full" $((full / 20))
	refuses 1 'give a smaller --pitch' 'interp -p 2m line'
	refuses 1 'run abangles after it' 'stl2tri plate.stl | slice -x 5 | chain | abangles | interp'
}
