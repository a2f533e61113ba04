# The installed tree, which can be moved. The build tree gets the same layout, so the program works from both.

foreach(folder lua templates)
  file(MAKE_DIRECTORY ${FECBENCH_BUILD_HOME})
  file(CREATE_LINK ${PROJECT_SOURCE_DIR}/${folder} ${FECBENCH_BUILD_HOME}/${folder} SYMBOLIC)
  install(DIRECTORY ${folder} DESTINATION ${FECBENCH_HOME})
endforeach()
file(CREATE_LINK ${PROJECT_SOURCE_DIR}/core/include ${PROJECT_BINARY_DIR}/include SYMBOLIC)
install(DIRECTORY core/include/fecbench DESTINATION include)

include(CMakePackageConfigHelpers)
configure_file(cmake/fecbench-config.cmake lib/cmake/fecbench/fecbench-config.cmake COPYONLY)
write_basic_package_version_file(${PROJECT_BINARY_DIR}/lib/cmake/fecbench/fecbench-config-version.cmake
                                 COMPATIBILITY SameMajorVersion ARCH_INDEPENDENT)
configure_file(cmake/fecbench.pc.in lib/pkgconfig/fecbench.pc @ONLY)
install(DIRECTORY ${PROJECT_BINARY_DIR}/lib/cmake ${PROJECT_BINARY_DIR}/lib/pkgconfig DESTINATION lib)

install(DIRECTORY experiments DESTINATION share/fecbench)
install(FILES plugins/convolutional/convolutional.c DESTINATION share/fecbench/plugins/convolutional)
install(FILES docs/fecbench.1 DESTINATION share/man/man1)
install(FILES README.md DESTINATION share/doc/fecbench)
install(FILES LICENSE DESTINATION share/doc/fecbench RENAME copyright)
install(DIRECTORY docs plots DESTINATION share/doc/fecbench FILES_MATCHING PATTERN "*.md" PATTERN "*.png")

set(CPACK_GENERATOR DEB)
set(CPACK_STRIP_FILES ON)
set(CPACK_PACKAGE_CONTACT "The fecbench authors")
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION science)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_DEPENDS "gnuplot-nox | gnuplot")
set(CPACK_DEBIAN_PACKAGE_RECOMMENDS "cmake, gcc, make, libc6-dev, fonts-liberation")
set(CPACK_DEBIAN_PACKAGE_SUGGESTS "openmpi-bin")
include(CPack)
