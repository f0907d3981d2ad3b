#!/usr/bin/env bats
# shellcheck disable=SC2016
load common

# The filtered rows of a PNG file: its deflate data behind a gzip header, which lacks only gzip's own check.
unpack() {
	local escaped
	escaped=$(od -An -v -tu1 "$1" | awk '{ for (i = 1; i <= NF; i++) b[n++] = $i }
		END {
			for (at = 8; at < n; at += size + 12) {
				size = (b[at + 1] * 256 + b[at + 2]) * 256 + b[at + 3]
				if (b[at + 5] == 68) for (i = 0; i < size; i++) if (seen++ >= 2) printf "\\0%o", b[at + 8 + i]
			}
		}')
	printf '\37\213\10\0\0\0\0\0\0\3%b' "$escaped" | { gzip -dc 2>/dev/null || true; }
}

# draw [OPTION]...: plots 200 x 200, and leaves "x y red green blue" in `pixels`. Rows from 175 hold the captions.
draw() {
	plot --size 200x200 -o out.png "$@"
	unpack out.png | od -An -v -tu1 | awk '
		function abs(v) { return v < 0 ? -v : v }
		{
			for (f = 1; f <= NF; f++) {
				i = n % 601; y = int(n / 601); n++
				if (!i) { filter = $f; continue }
				a = i > 3 ? row[i - 3] : 0; b = above[i] = row[i] + 0; c = i > 3 ? above[i - 3] : 0
				paeth = abs(b - c) <= abs(a - c) && abs(b - c) <= abs(a + b - 2 * c) ? a : abs(a - c) <= abs(a + b - 2 * c) ? b : c
				row[i] = ($f + (filter == 1 ? a : filter == 2 ? b : filter == 4 ? paeth : 0)) % 256
				if (i % 3 == 0) print i / 3 - 1, y, row[i - 2], row[i - 1], row[i]
			}
		}
		END { exit n != 200 * 601 }' >pixels
}

# shown 'AWK CONDITION': the number of pixels above the captions for which it holds.
shown() {
	awk '{ x = $1; y = $2; blue = $5 - $3 > 55; orange = $3 - $5 > 55; paper = $3 + $4 + $5 == 765 }
		y < 175 && ('"$1"') { n++ } END { print n + 0 }' pixels
}

square() {
	sheet 1 1 "x = 10 * u - 5; y = 10 * v - 5; z = $1"
}

# travel_line PIECES: 10 mm along X, with the beam off.
travel_line() {
	awk -v n="$1" 'BEGIN { print "#columns x y z nx ny nz row path on"; for (i = 0; i <= n; i++) print 10 * i / n, "0 0 0 0 1 0 0 0" }' |
		as_stream path
}

@test "every kind of stream is drawn, and a plate is seen square-on from its face" {
	plate | as_stream tri >mesh
	for stages in cat 'slice -x 2' 'slice -x 2 | chain' 'slice -x 2 | chain | interp'; do
		bash -c "<mesh $stages" | draw
		holds "$(shown '!paper') > 1500 && $(shown '!paper && (y < 47 || y > 127)') == 0"
	done
	slice -x 2 mesh | chain | interp | awk '/^#/ || $1 > 0' | draw --mesh mesh
	holds "$(shown 'blue && x < 100') > 500 && $(shown 'blue && x > 100') == 0"
}

@test "a dimple has its true size, lies on the surface, and is enlarged by --zoom" {
	square 0 | as_stream tri >mesh
	echo 0 0 0 0 0 1 | draw --mesh mesh --diameter 4
	near "$(($(shown blue) * 1000 / $(shown '!paper')))" 126 4
	flat=$(shown blue)
	echo 0 0 0 0 0 1 | draw --mesh mesh --diameter 4 --zoom 2
	near "$(shown blue)" $((4 * flat)) 200
	echo 0 0 0 0 0 1 | draw --mesh mesh --diameter 4 --view 0,-2,1
	near "$(($(shown blue) * 1000 / $(shown '!paper')))" 126 6
	echo 4 4 0 0 0 1 | draw --mesh mesh --diameter 0.1 --zoom 20 --at 4,4,0
	holds "$(shown blue) > 700 && $(shown 'blue && (x - 100) ^ 2 + (y - 87) ^ 2 > 400') == 0"
}

@test "a mesh hides what is behind it, and nothing that lies on it" {
	square 0 | as_stream tri >mesh
	square -1 | slice -x 1 | draw --mesh mesh --view top
	equal "$(shown blue)" 0
	square -1 | slice -x 1 | chain | interp | draw --mesh mesh --view top
	equal "$(shown blue)" 0
	slice -x 1 mesh | chain | interp | draw --mesh mesh --view bottom
	equal "$(shown blue)" 0
	slice -x 1 mesh | chain | interp | draw --mesh mesh --view iso --diameter 0.8
	near "$(($(shown blue) * 100 / $(shown '!paper')))" 50 4
}

@test "a single section is seen from where its mesh does not hide it" {
	revolve 24 '0 0  5 0  10 10  10 11  0 11' | as_stream tri >mesh
	slice -qz 10 mesh | chain >section
	same "$(over min '$3' section)" "$(over max '$3' section)"
	draw --mesh mesh section
	holds "$(shown blue) > 50"
}

@test "dimples finer than the pixels make an even tone of their true density" {
	square 0 | as_stream tri >mesh
	draw mesh
	bare=$(awk '$1 == 100 && $2 == 87 { print $3 }' pixels)
	slice -x 0.065 mesh | chain | interp | draw --mesh mesh
	# A fifth of the area (pi / 16) has a red of 22.
	equal "$(shown "x > 40 && x < 160 && y > 30 && y < 140 && (\$3 - $bare + 0.196 * ($bare - 22)) ^ 2 > 4")" 0
}

@test "colours follow the records and bring a legend; a title is drawn" {
	plate | slice -x 5 | chain | interp >points
	draw --view front points
	equal "$(awk '$1 > 150 && $2 > 175 && $3 < 255' pixels)" ''
	draw --view front --colour row --title Rows points
	holds "$(shown 'orange && x > 170') > 50 && $(shown 'orange && x < 100') == 0 && $(shown '!paper && y < 15') > 20"
	holds "$(awk '$1 > 180 && $2 > 175 && $3 - $5 > 55' pixels | wc -l) > 10"
	printf '#stipple 1 point\n#pitch 1\n0 0 0 0 0 1 0 0\n0.8 0 0 0 0 1 0 0\n1.8 0 0 0 0 1 0 0\n#end\n' |
		plot -c spacing -o out.svg
	equal "$(grep -o 'circle.*' out.svg | grep -o '#......' | uniq -c | awk '{ printf "%s ", $1 }')" '2 1 '
}

@test "travel is drawn apart" {
	printf '%s\n' '#stipple 1 path' '#columns x y z nx ny nz row path on' '0 0 0 0 0 1 0 0 0' '5 0 0 0 0 1 0 0 1' \
		'10 0 0 0 0 1 0 0 1' '10 5 0 0 0 1 0 0 0' '#end' >paths
	draw paths
	holds "$(shown 'orange && x < 100') > 20 && $(shown 'orange && x > 102') == 0 && $(shown 'blue && x < 98') == 0"
	holds "$(awk '$2 >= 175 && $1 > 90 && $3 - $5 > 55' pixels | wc -l) > 0" # the key
	plot -o out.svg paths
	contains "$(<out.svg)" '<path d="M0 0L5 0" class="travel"'
	contains "$(<out.svg)" '<path d="M5 0L10 0L10 -5"/>'
}

@test "travel is dashed alike, however finely it is divided" {
	for pieces in 1 500; do
		travel_line $pieces | draw
		shown orange >$pieces.inked
	done
	near "$(<500.inked)" "$(<1.inked)" 12
	holds "$(<1.inked) > 20"
	travel_line 500 | plot --colour x -o out.svg
	equal "$(grep -c travel out.svg)" 1
}

@test "the picture is the same for any number of threads" {
	dome | slice -qz 0.2 | chain | interp >points
	STIPPLE_THREADS=1 plot -s 900x700 -o one.png points
	STIPPLE_THREADS=3 plot -s 900x700 -o three.PNG points
	cmp one.png three.PNG
}

@test "layers are drawn square-on at true size, closed, a group for each row" {
	block 40 3 20 | slice -qy 1 | chain | plot -o out.svg
	contains "$(<out.svg)" 'width="40.8mm" height="20.8mm" viewBox="-0.4 -20.4 40.8 20.8"'
	contains "$(<out.svg)" '@media screen { svg:root { width: 100%; height: 100% } }'
	equal "$(grep -c '^<g id="row-' out.svg) $(grep -c '^<path .*Z"/>' out.svg) $(grep -c '^</g>' out.svg)" '3 3 3'
	printf '%s\n' '0 0 0 0 0 1 1 0' '1 2 0 0 0 1 0 1' '2 0 0 0 0 1 1 2' | plot -D 50um -o out.svg
	equal "$(grep -o 'row-.' out.svg | xargs)" 'row-0 row-1'
	contains "$(<out.svg)" '<circle cx="1" cy="-2" r="0.025"/>'
}

@test "a title stays text" {
	echo 0 0 0 0 0 1 | plot --title $'</title>&\1\303\251\377' -o out.svg
	contains "$(<out.svg)" '<title>&#60;/title&#62;&#38; &#233;&#255;</title>'
}

@test "what cannot be drawn is refused, and leaves the file as it was" {
	plate | as_stream tri >mesh
	echo before >out.png
	refuses 2 'give -o' 'plot mesh'
	refuses 2 "'out.jpg'; give a name that ends in .png" 'plot -o out.jpg mesh'
	refuses 2 "'above' is no view" 'plot --view above -o out.png mesh'
	refuses 2 "'1600' is no size" 'plot --size 1600 -o out.png mesh'
	refuses 2 'from 200 to 10000' 'plot --size 1e6x1e6 -o out.png mesh'
	refuses 1 'put interp before plot' 'plot -c spacing -o out.png mesh'
	refuses 1 'put slice before plot' 'plot -c row -o out.png mesh'
	refuses 1 'check its unit' 'slice -x 0.5 mesh | chain | interp | plot -D 200 -o out.png'
	refuses 1 'stops before its end mark' 'grep -v end mesh | plot -o out.png'
	equal "$(<out.png)" before
}

# Along X: 4 mm at a load of 2, 100 mm of travel at 99, then 6 mm at 10.
loaded_path() {
	printf '%s\n' '#columns x y z nx ny nz row path on load' '0 0 0 0 0 1 0 0 1 2' '4 0 0 0 0 1 0 0 0 99' \
		'4 100 0 0 0 1 0 0 1 6' '7 100 0 0 0 1 0 0 1 10' '10 100 0 0 0 1 0 0 1 10' | as_stream path
}

@test "any column colours a path, on a scale that leaves out travel" {
	loaded_path | plot --colour load -o out.svg
	equal "$(grep '^<path' out.svg | grep -v travel | grep -o '#[0-9a-f]*' | xargs)" '#381468 #108c8c #ecb00a'
	loaded_path >path
	plot --colour load -o out.html path
	contains "$(<out.html)" '"colouring": "load"'
	refuses 1 "no column 'lode'; give one of 'x y z nx ny nz row path on load', or plain" 'plot -c lode -o out.png path'
}

@test "--range sets the ends of a column's colours, and values beyond take those" {
	loaded_path >path
	plot --colour load --range 4,6 -o out.svg path
	equal "$(grep '^<path' out.svg | grep -v travel | grep -o '#[0-9a-f]*' | uniq | xargs)" '#381468 #ecb00a'
	plot --colour load --range -6,10 -o out.svg path
	contains "$(grep '^<path' out.svg | sed -n 1p)" '#108c8c'
	refuses 2 'a lower value and then a higher' 'plot -c load --range 6,6 -o out.svg path'
	for options in '-c tilt -o out.png' '--chart load -o out.png' '-c load -o out.html'; do
		refuses 2 'give it with --colour COLUMN' "plot --range 0,1 $options path"
	done
}

@test "a chart runs along the distance cut, and has each value's height" {
	loaded_path | plot --chart load --title 'a < b' --size 1000x500 -o out.svg
	contains "$(<out.svg)" '>a &#60; b<'
	read -r low middle high < <(awk -F'"' '/^<rect/ && $10 == "#16428c" && $6 > 9 { print $2, $4, $6 - 2 }' out.svg | tr ' ' , | xargs)
	IFS=, read -r _ y2 w2 <<<"$low"
	IFS=, read -r _ y6 w6 <<<"$middle"
	IFS=, read -r _ y10 _ <<<"$high"
	near "$((1000 * w2 / w6))" 1333 10
	near "$((y2 - y6))" "$((y6 - y10))" 1
	holds "$y2 - $y10 > 250"
}

@test "a chart keeps a peak that is narrower than a pixel, and refuses what it cannot show" {
	awk 'BEGIN { for (i = 0; i < 20000; i++) print i / 100, 0, 0, 0, 0, 1, 0, 0, i == 7777 }' >path
	draw --chart c9 path
	holds "$(shown 'blue && y > 40 && y < 150') >= 109 && $(shown 'blue && y > 40 && y < 150') <= 4 * 109"
	refuses 1 "no column 'load'" 'plot --chart c9,load -o out.png path'
	refuses 2 'a chart is a .png or .svg' 'plot --chart c9 -o out.html path'
	refuses 2 'takes only --size and --title' 'plot --chart c9 -D 1 -o out.png path'
	refuses 1 'no length to chart' 'head -n 1 path | plot --chart x -o out.svg'
}

@test "dimples that are all seen edge-on, as in one section, still show" {
	cylinder | slice -q --at 5 | chain | interp -p 4 >ring
	draw -D 2 ring
	# 15 discs, each an eleventh of the picture's 150 pixels or so across.
	holds "$(shown blue) > 1500"
}
