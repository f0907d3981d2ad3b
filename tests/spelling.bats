#!/usr/bin/env bats
# shellcheck disable=SC2016
# Options as people type them.
load common

@test "options and their values may have American spellings" {
	block 2 4 1 | slice -qz 1 | chain >square
	equal "$(offset --by 1 --corners miter square | over max '$1 + $2')" 8
	equal "$(xform --origin center square | over max '$2')" 2
	plot --color row -o american.svg square
	plot --colour row -o british.svg square
	cmp american.svg british.svg
	contains "$(raster -p 1 -s 10x10 --center=2,3,0 square | grep -a '^#corner')" '#corner -3 -2 '
	refuses 2 '--centers takes no value' 'probe --centers=1'
	refuses 2 'write --color' 'plot -color row'
}

@test "a mistyped option is refused, with the nearest names" {
	for typed in --pich --ptich --pitchh --PITCH --pit --pich=1; do
		refuses 2 "there is no option ${typed%=*}; did you mean --pitch?" "interp $typed"
	done
	refuses 2 'did you mean --safe-z?' 'gcode --safe_z 9'
	refuses 2 'did you mean --min or --max?' 'gauge --mix'
	refuses 2 'there is no option -e; did you mean --exact?' 'interp -exakt'
	for typed in --banana --p --=1 -k; do
		refuses 2 '; --help lists them' "interp $typed"
	done
}

@test "the pipelines offer the nearest names as the filters do" {
	for typed in --pich --ptich --pitchh --PITCH --pit --pich=1; do
		refuses 2 "stipple: there is no option ${typed%=*}; did you mean --pitch?" "stipple part.stl $typed 1"
	done
	refuses 2 'did you mean --safe-z?' 'relief-mill --safe_z 9'
	refuses 2 'did you mean --kerf?' 'laser-cut a.dxf --kref 9'
	refuses 2 'did you mean --layer?' 'dent-dlp a.stl --layers 9'
	for typed in --banana --p -k; do
		refuses 2 '; --help lists them' "dent-fdm a.stl $typed 1"
	done
}

@test "the widest gap to close is --gap wherever paths are joined" {
	printf '%s 0 0 0 1 0\n' '0 0 0 1 0' '1.05 0 0 2 0' >pieces
	for option in --gap --tolerance; do
		equal "$(chain -q $option 0.1 pieces | path_count) $(chain -q $option 0.01 pieces | path_count)" '1 2'
	done
	block 4 3 1 | as_stl >part.stl
	contains "$(dent-dlp -n part.stl -d 0.1 --texture diamond:1 --gap 0.07 -o out)" '--gap 0.07'
	contains "$(dent-fdm -n part.stl -d 0.1 --texture diamond:1 --gap 0.07 -o out)" '--gap 0.07'
	contains "$(laser-cut -n part.stl -f 100 -r 0.1 --step 0.5 --gap 0.07 -o out)" '--gap 0.07'
}
