# Run gnuplot on this file, in its folder, to draw the figure again.
set encoding utf8
set terminal pdfcairo size 3.500in,3.165in font "Times New Roman,8" fontscale 0.75
set output "./multilevel_bicm.pdf"
set lmargin at screen 0.1429; set rmargin at screen 0.9657
set bmargin at screen 0.2669; set tmargin at screen 0.9747
set border linewidth 0.7; set tics scale 0.6,0.3; set errorbars small; set pointintervalbox 0.001; unset key
set xtics offset 0,0.2; set ytics offset 0.4,0
set grid xtics ytics mytics linetype 1 linecolor rgb "#c8c8c8" linewidth 0.4, linetype 1 linecolor rgb "#ececec" linewidth 0.3
set label "{/:Italic E}_s/{/:Italic N}_0 (dB)" at screen 0.5543,0.1816 center
set label "Frame error rate" noenhanced at screen 0.0257,0.6208 center rotate by 90
set object rectangle from screen 0.1324,0.1389 to screen 0.9762,0.0079 front noclip fillcolor rgb "white" fillstyle solid border linecolor rgb "#999999" linewidth 0.5
set arrow from screen 0.1467,0.1118 to screen 0.2324,0.1118 nohead front linecolor rgb "#0072B2" linewidth 1.2 dashtype solid
set label "" at screen 0.1895,0.1118 front point linecolor rgb "#0072B2" pointtype 6 pointsize 0.48
set label "Multilevel, SC" at screen 0.2467,0.1118 left front font ",7" noenhanced
set arrow from screen 0.1467,0.0734 to screen 0.2324,0.0734 nohead front linecolor rgb "#D55E00" linewidth 1.2 dashtype solid
set label "" at screen 0.1895,0.0734 front point linecolor rgb "#D55E00" pointtype 4 pointsize 0.48
set label "BICM, SC" at screen 0.2467,0.0734 left front font ",7" noenhanced
set arrow from screen 0.1467,0.0350 to screen 0.2324,0.0350 nohead front linecolor rgb "#009E73" linewidth 1.2 dashtype solid
set label "" at screen 0.1895,0.0350 front point linecolor rgb "#009E73" pointtype 8 pointsize 0.48
set label "Multilevel, list 8, CRC-8" at screen 0.2467,0.0350 left front font ",7" noenhanced
set arrow from screen 0.5847,0.1118 to screen 0.6704,0.1118 nohead front linecolor rgb "#CC79A7" linewidth 1.2 dashtype solid
set label "" at screen 0.6275,0.1118 front point linecolor rgb "#CC79A7" pointtype 12 pointsize 0.48
set label "BICM, list 8, CRC-8" at screen 0.6847,0.1118 left front font ",7" noenhanced
set arrow from screen 0.5847,0.0734 to screen 0.6704,0.0734 nohead front linecolor rgb "#000000" linewidth 1.2 dashtype solid
set label "Normal approximation" at screen 0.6847,0.0734 left front font ",7" noenhanced
set xrange [12.865:17.635]; set yrange [0.0001:1]
set format "%g"; set clip two
set logscale y; set format y "10^{%T}"
set ytics 10; set mytics 10
$curve1 << END
13 0.67114094 0.589501548 0.74581849
13.5 0.304878049 0.255495267 0.357825847
14 0.0780031201 0.0639141907 0.0940613745
14.5 0.0149142431 0.0121508581 0.0181103863
15 0.00174 0.0013938962 0.00214584745
END
$curve2 << END
13 1 0.963783307 1
13.5 0.952380952 0.892365434 0.984359708
14 0.854700855 0.777583671 0.913020405
14.5 0.568181818 0.491536355 0.642491407
15 0.322580645 0.270847761 0.377744117
15.5 0.159489633 0.131692311 0.190537259
16 0.0494071146 0.040377541 0.059768468
16.5 0.0141362737 0.0115162384 0.0171671505
17 0.00318948745 0.00259582489 0.00387793267
17.5 0.00066 0.000454355821 0.000926761691
END
$curve3 << END
13 0.41322314 0.350522436 0.478076479
13.5 0.110741971 0.091016593 0.133046647
14 0.0115393492 0.00939846362 0.0140173931
14.5 0.00056 0.000372147176 0.000809255005
END
$curve4 << END
13 0.952380952 0.892365434 0.984359708
13.5 0.735294118 0.652836194 0.807213006
14 0.440528634 0.374899314 0.50773163
14.5 0.152207002 0.12559054 0.181991557
15 0.0395413207 0.0322860029 0.0478857933
15.5 0.00538473965 0.00438332297 0.00654546921
16 0.00048 0.000307568505 0.000714118315
END
$curve5 << END
13 0.100843944
13.1 0.0664111425
13.2 0.0418318752
13.3 0.0251737873
13.4 0.0144582545
13.5 0.00791780149
13.6 0.004130929
13.7 0.0020516827
13.8 0.000969358114
13.9 0.000435396988
14 0.000185801465
14.1 7.52883672e-05
14.2 2.89526818e-05
14.3 1.05611612e-05
14.4 3.65247469e-06
14.5 1.19705917e-06
14.6 3.71625343e-07
14.7 1.09237556e-07
14.8 3.03904781e-08
14.9 7.99888555e-09
15 1.99104097e-09
END
plot $curve1 using 1:2:3:4 with yerrorbars linecolor rgb "#0072B2" linewidth 0.7 pointsize 0 notitle, \
  $curve1 using 1:2 with linespoints linecolor rgb "#0072B2" linewidth 1.2 dashtype solid pointtype 6 pointsize 0.48 notitle, \
  $curve2 using 1:2:3:4 with yerrorbars linecolor rgb "#D55E00" linewidth 0.7 pointsize 0 notitle, \
  $curve2 using 1:2 with linespoints linecolor rgb "#D55E00" linewidth 1.2 dashtype solid pointtype 4 pointsize 0.48 notitle, \
  $curve3 using 1:2:3:4 with yerrorbars linecolor rgb "#009E73" linewidth 0.7 pointsize 0 notitle, \
  $curve3 using 1:2 with linespoints linecolor rgb "#009E73" linewidth 1.2 dashtype solid pointtype 8 pointsize 0.48 notitle, \
  $curve4 using 1:2:3:4 with yerrorbars linecolor rgb "#CC79A7" linewidth 0.7 pointsize 0 notitle, \
  $curve4 using 1:2 with linespoints linecolor rgb "#CC79A7" linewidth 1.2 dashtype solid pointtype 12 pointsize 0.48 notitle, \
  $curve5 using 1:2 with lines linecolor rgb "#000000" linewidth 1.2 dashtype solid notitle
