# Run gnuplot on this file, in its folder, to draw the figure again.
set encoding utf8
set terminal pdfcairo size 3.500in,3.286in font "Times New Roman,8" fontscale 0.75
set output "./best_codes.pdf"
set lmargin at screen 0.1429; set rmargin at screen 0.9657
set bmargin at screen 0.2940; set tmargin at screen 0.9757
set border linewidth 0.7; set tics scale 0.6,0.3; set errorbars small; set pointintervalbox 0.001; unset key
set xtics offset 0,0.2; set ytics offset 0.4,0
set grid xtics ytics mytics linetype 1 linecolor rgb "#c8c8c8" linewidth 0.4, linetype 1 linecolor rgb "#ececec" linewidth 0.3
set label "{/:Italic E}_b/{/:Italic N}_0 (dB)" at screen 0.5543,0.2118 center
set label "Frame error rate" noenhanced at screen 0.0257,0.6348 center rotate by 90
set object rectangle from screen 0.1174,0.1708 to screen 0.9912,0.0076 front noclip fillcolor rgb "white" fillstyle solid border linecolor rgb "#999999" linewidth 0.5
set arrow from screen 0.1317,0.1447 to screen 0.2174,0.1447 nohead front linecolor rgb "#0072B2" linewidth 1.2 dashtype (6,4)
set label "" at screen 0.1745,0.1447 front point linecolor rgb "#0072B2" pointtype 6 pointsize 0.48
set label "Polar, paper\047s design" at screen 0.2317,0.1447 left front font ",7" noenhanced
set arrow from screen 0.1317,0.1077 to screen 0.2174,0.1077 nohead front linecolor rgb "#0072B2" linewidth 1.2 dashtype solid
set label "" at screen 0.1745,0.1077 front point linecolor rgb "#0072B2" pointtype 7 pointsize 0.48
set label "BMERA, paper\047s design" at screen 0.2317,0.1077 left front font ",7" noenhanced
set arrow from screen 0.1317,0.0707 to screen 0.2174,0.0707 nohead front linecolor rgb "#D55E00" linewidth 1.2 dashtype (6,4)
set label "" at screen 0.1745,0.0707 front point linecolor rgb "#D55E00" pointtype 4 pointsize 0.48
set label "Polar, searched" at screen 0.2317,0.0707 left front font ",7" noenhanced
set arrow from screen 0.1317,0.0337 to screen 0.2174,0.0337 nohead front linecolor rgb "#D55E00" linewidth 1.2 dashtype solid
set label "" at screen 0.1745,0.0337 front point linecolor rgb "#D55E00" pointtype 5 pointsize 0.48
set label "BMERA, searched" at screen 0.2317,0.0337 left front font ",7" noenhanced
set arrow from screen 0.5613,0.1447 to screen 0.6471,0.1447 nohead front linecolor rgb "#009E73" linewidth 1.2 dashtype (6,4)
set label "" at screen 0.6042,0.1447 front point linecolor rgb "#009E73" pointtype 8 pointsize 0.48
set label "Polar, searched, aided" at screen 0.6613,0.1447 left front font ",7" noenhanced
set arrow from screen 0.5613,0.1077 to screen 0.6471,0.1077 nohead front linecolor rgb "#009E73" linewidth 1.2 dashtype solid
set label "" at screen 0.6042,0.1077 front point linecolor rgb "#009E73" pointtype 9 pointsize 0.48
set label "BMERA, searched, aided" at screen 0.6613,0.1077 left front font ",7" noenhanced
set arrow from screen 0.5613,0.0707 to screen 0.6471,0.0707 nohead front linecolor rgb "#000000" linewidth 1.2 dashtype solid
set label "Meta-converse" at screen 0.6613,0.0707 left front font ",7" noenhanced
set xrange [0.7415:2.8085]; set yrange [0.0001:1]
set format "%g"; set clip two
set logscale y; set format y "10^{%T}"
set ytics 10; set mytics 10
$curve1 << END
1 0.243309002 0.214331923 0.274139616
1.25 0.108873163 0.0949903418 0.124018388
1.5 0.0548395942 0.0476728765 0.0627298063
1.75 0.0283205891 0.0245765425 0.0324604725
2 0.0113623452 0.00984933966 0.0130398591
2.25 0.00322794106 0.00279663857 0.00370675524
2.5 0.00153326025 0.00132824799 0.00176091721
2.75 0.000473720363 0.000410351189 0.000544100748
END
$curve2 << END
1 0.187090739 0.164131922 0.211786073
1.25 0.0772200772 0.0672289654 0.0881788473
1.5 0.0262743037 0.0227977318 0.0301197012
1.75 0.0087439339 0.00757831016 0.0100368326
2 0.00309009162 0.00267718413 0.00354849441
2.25 0.000651317289 0.000564197578 0.000748073282
END
$curve3 << END
1 0.180342651 0.15813538 0.204259808
1.25 0.0651041667 0.0566346961 0.0744127923
1.5 0.016559033 0.014358879 0.0189963908
1.75 0.00342254774 0.00296528005 0.00393017184
2 0.000621065935 0.000537991575 0.000713329563
END
$curve4 << END
1 0.0968523002 0.0844330373 0.110429012
1.25 0.0272442447 0.0236408298 0.0312293192
1.5 0.00437847541 0.00379372552 0.00502752265
1.75 0.000520380711 0.000450771176 0.000597691326
END
$curve5 << END
1 0.112676056 0.0983339411 0.128312
1.25 0.035945363 0.0312088925 0.0411761384
1.5 0.00707664001 0.0061326162 0.00812401882
1.75 0.00139941365 0.00121228756 0.00160721319
2 0.000231428571 0.000197166033 0.000269932555
END
$curve6 << END
1 0.067704807 0.0589072478 0.0773698359
1.25 0.013185654 0.0114312084 0.0151302958
1.5 0.00171218218 0.00148326337 0.00196637913
1.75 0.000148571429 0.000121395186 0.000180016322
END
$curve7 << END
0.8 0.0161130757
0.85 0.0105847445
0.9 0.00676622167
0.95 0.00420584549
1 0.00254027252
1.05 0.00148972659
1.1 0.000847640306
1.15 0.000467600042
1.2 0.000249904282
1.25 0.000129296304
1.3 6.47123495e-05
1.35 3.13076338e-05
1.4 1.46300695e-05
1.45 6.5984816e-06
1.5 2.87017664e-06
END
plot $curve1 using 1:2:3:4 with yerrorbars linecolor rgb "#0072B2" linewidth 0.7 pointsize 0 notitle, \
  $curve1 using 1:2 with linespoints linecolor rgb "#0072B2" linewidth 1.2 dashtype (6,4) pointtype 6 pointsize 0.48 notitle, \
  $curve2 using 1:2:3:4 with yerrorbars linecolor rgb "#0072B2" linewidth 0.7 pointsize 0 notitle, \
  $curve2 using 1:2 with linespoints linecolor rgb "#0072B2" linewidth 1.2 dashtype solid pointtype 7 pointsize 0.48 notitle, \
  $curve3 using 1:2:3:4 with yerrorbars linecolor rgb "#D55E00" linewidth 0.7 pointsize 0 notitle, \
  $curve3 using 1:2 with linespoints linecolor rgb "#D55E00" linewidth 1.2 dashtype (6,4) pointtype 4 pointsize 0.48 notitle, \
  $curve4 using 1:2:3:4 with yerrorbars linecolor rgb "#D55E00" linewidth 0.7 pointsize 0 notitle, \
  $curve4 using 1:2 with linespoints linecolor rgb "#D55E00" linewidth 1.2 dashtype solid pointtype 5 pointsize 0.48 notitle, \
  $curve5 using 1:2:3:4 with yerrorbars linecolor rgb "#009E73" linewidth 0.7 pointsize 0 notitle, \
  $curve5 using 1:2 with linespoints linecolor rgb "#009E73" linewidth 1.2 dashtype (6,4) pointtype 8 pointsize 0.48 notitle, \
  $curve6 using 1:2:3:4 with yerrorbars linecolor rgb "#009E73" linewidth 0.7 pointsize 0 notitle, \
  $curve6 using 1:2 with linespoints linecolor rgb "#009E73" linewidth 1.2 dashtype solid pointtype 9 pointsize 0.48 notitle, \
  $curve7 using 1:2 with lines linecolor rgb "#000000" linewidth 1.2 dashtype solid notitle
