add_library(host_base STATIC base/clock.c base/machine.c)
target_link_libraries(host_base PRIVATE fecbench_source)
find_path(RANDOM123_INCLUDE_DIR Random123/threefry.h REQUIRED NO_CMAKE_FIND_ROOT_PATH)
# Only this one library's headers are made visible, which keeps a cross-compiler from seeing the machine's.
file(MAKE_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR}/borrowed)
file(CREATE_LINK ${RANDOM123_INCLUDE_DIR}/Random123 ${CMAKE_CURRENT_BINARY_DIR}/borrowed/Random123 SYMBOLIC)
include_directories(SYSTEM ${CMAKE_CURRENT_BINARY_DIR}/borrowed)
fecbench_kernel(host_base link_kernel link/kernel.c)
if(FECBENCH_KERNELS_ONLY)
  return()
endif()

find_package(Threads REQUIRED)
find_package(PkgConfig REQUIRED)
pkg_search_module(LUA REQUIRED IMPORTED_TARGET lua5.4 lua-5.4 lua54 lua>=5.4)
pkg_check_modules(LIBRARIES REQUIRED IMPORTED_TARGET sqlite3 jansson libxxhash)
if(FECBENCH_MPI)
  find_package(MPI COMPONENTS C)
endif()

add_library(host STATIC
  base/hash.c base/interrupt.c
  check/codec.c check/extensions.c check/isolate.c check/others.c check/suite.c
  link/coder.c link/demap.c link/inspect.c link/link.c link/multistage.c link/plan.c link/receive.c
  link/send.c link/simulate.c
  plugin/guard.c plugin/instance.c plugin/registry.c
  script/bindings.c script/database.c script/files.c script/home.c script/json.c script/link.c
  script/numbers.c script/plugins.c script/process.c script/queries.c script/run.c
  sim/launcher.c sim/ledger.c sim/run.c sim/workers.c
  store/database.c
  theory/capacity.c theory/weights.c)
target_compile_definitions(host PUBLIC FECBENCH_VERSION="${PROJECT_VERSION}" FECBENCH_HOME="${FECBENCH_HOME}")
target_link_libraries(host PRIVATE fecbench_source
                      PUBLIC host_base PkgConfig::LUA PkgConfig::LIBRARIES Threads::Threads ${CMAKE_DL_LIBS})

# The program, with or without MPI. The tests build the second too.
function(fecbench_program name with_mpi)
  set(core ${PROJECT_SOURCE_DIR}/core)
  add_executable(${name} ${core}/cli/main.c)
  target_link_libraries(${name} PRIVATE host fecbench_source)
  add_dependencies(${name} built_in_plugins)
  set_target_properties(${name} PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
  if(with_mpi)
    target_sources(${name} PRIVATE ${core}/sim/mpi/coordinator.c ${core}/sim/mpi/post.c ${core}/sim/mpi/serve.c)
    target_link_libraries(${name} PRIVATE MPI::MPI_C)
  else()
    target_sources(${name} PRIVATE ${core}/sim/no_mpi.c)
  endif()
endfunction()

if(FECBENCH_MPI AND MPI_C_FOUND)
  set(FECBENCH_HAS_MPI ON CACHE INTERNAL "")
else()
  set(FECBENCH_HAS_MPI OFF CACHE INTERNAL "")
endif()
fecbench_program(fecbench ${FECBENCH_HAS_MPI})
install(TARGETS fecbench DESTINATION bin)
