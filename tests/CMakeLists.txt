add_executable(lanes_bench bench/lanes.c ../plugins/polar/schedule.c ${polar_maxlog8_objects})
target_link_libraries(lanes_bench PRIVATE fecbench_headers codec_common host_base)
