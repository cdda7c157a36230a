# Compiles, and lays out pd/gomax, max/gomax, bin and c in the build folder.
cmake_minimum_required(VERSION 3.20)
include("${SETTINGS}")
include("${CMAKE_CURRENT_LIST_DIR}/layout.cmake")
include("${CMAKE_CURRENT_LIST_DIR}/compile.cmake")
include("${CMAKE_CURRENT_LIST_DIR}/notices.cmake")

file(MAKE_DIRECTORY "${PARTS}")
foreach(size IN LISTS PD_FLOATSIZE)
  compile(${size})
endforeach()
write_max_patches()
write_notices()

lay_out_pd("${PROJECT_BINARY_DIR}/pd/gomax")
lay_out_max("${PROJECT_BINARY_DIR}/max/gomax")
lay_out_command("${PROJECT_BINARY_DIR}")
lay_out_c("${PROJECT_BINARY_DIR}/c")
