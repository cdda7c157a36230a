# Cargo does the compiling; this lays out what users install.
cmake_minimum_required(VERSION 3.20)
project(gomax LANGUAGES NONE)

find_program(CARGO cargo HINTS "$ENV{CARGO_HOME}/bin" "$ENV{HOME}/.cargo/bin" REQUIRED)

set(OBJECTS gomax granwave~ spectral~ grcontrol ensemble~ ensemble_gui)
set(CARGO_OUTPUT "${PROJECT_BINARY_DIR}/cargo/release")
set(PD_LIBRARY "${PROJECT_BINARY_DIR}/pd/gomax")

if(APPLE)
  set(PD_BINARY libgomax_pd.dylib)
  set(PD_EXTENSION pd_darwin)
  set(PD_EXTERNALS "$ENV{HOME}/Library/Pd")
elseif(UNIX)
  set(PD_BINARY libgomax_pd.so)
  set(PD_EXTENSION pd_linux)
  set(PD_EXTERNALS lib/pd/extra)
else()
  message(FATAL_ERROR "The Pd library builds on Linux and macOS only. 'cargo install --path .' gives the command.")
endif()

set(copy_externals "")
foreach(object IN LISTS OBJECTS)
  list(APPEND copy_externals COMMAND "${CMAKE_COMMAND}" -E copy_if_different
       "${CARGO_OUTPUT}/${PD_BINARY}" "${PD_LIBRARY}/${object}.${PD_EXTENSION}")
endforeach()

add_custom_target(binaries ALL
  COMMAND "${CARGO}" build --release --locked --target-dir "${PROJECT_BINARY_DIR}/cargo"
  COMMAND "${CMAKE_COMMAND}" -E make_directory "${PD_LIBRARY}" "${PROJECT_BINARY_DIR}/bin"
  COMMAND "${CMAKE_COMMAND}" -E copy_if_different "${CARGO_OUTPUT}/gomax" "${PROJECT_BINARY_DIR}/bin"
  ${copy_externals}
  WORKING_DIRECTORY "${PROJECT_SOURCE_DIR}"
  USES_TERMINAL VERBATIM)

# A copied file that changes makes CMake run again, so the library never holds an old patch.
function(copy_folder from to)
  file(GLOB_RECURSE files CONFIGURE_DEPENDS RELATIVE "${PROJECT_SOURCE_DIR}/${from}" "${from}/*")
  foreach(file IN LISTS files)
    configure_file("${from}/${file}" "${to}/${file}" COPYONLY)
  endforeach()
endfunction()

copy_folder(help-patches "${PD_LIBRARY}")
copy_folder(models "${PD_LIBRARY}/models")
configure_file(LICENSE "${PD_LIBRARY}/LICENSE.txt" COPYONLY)

# With no prefix given, the library goes where this user's Pd looks, and needs no administrator.
if(CMAKE_INSTALL_PREFIX_INITIALIZED_TO_DEFAULT)
  set(CMAKE_INSTALL_PREFIX "$ENV{HOME}/.local" CACHE PATH "Where to install" FORCE)
endif()
set(GOMAX_PD_DIR "${PD_EXTERNALS}" CACHE STRING "Pd's folder of externals: absolute, or below the prefix")
install(DIRECTORY "${PD_LIBRARY}" DESTINATION "${GOMAX_PD_DIR}")
install(PROGRAMS "${PROJECT_BINARY_DIR}/bin/gomax" DESTINATION bin)
