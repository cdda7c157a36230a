# Cargo does the compiling; this lays out, installs and packs what users get. docs/install.md lists the options.
cmake_minimum_required(VERSION 3.20)

file(STRINGS Cargo.toml version REGEX "^version = " LIMIT_COUNT 1)
string(REGEX MATCH "[0-9.]+" version "${version}")
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS Cargo.toml)
project(gomax VERSION "${version}" LANGUAGES NONE)

set(OBJECTS gomax gomax_gui granwave~ spectral~ grcontrol ensemble~ ensemble_gui hmsl hmsl_gui)

find_program(CARGO cargo HINTS "$ENV{CARGO_HOME}/bin" "$ENV{HOME}/.cargo/bin" "$ENV{USERPROFILE}/.cargo/bin" REQUIRED)
set(PD_FLOATSIZE 32 CACHE STRING "The precision of the Pd to build for: 32, 64, or 32;64 for both")
set(GOMAX_TARGETS "" CACHE STRING "Rust's name for another system; or two for macOS, which make universal binaries")
set(GOMAX_CARGO_DIR "${PROJECT_BINARY_DIR}/cargo" CACHE PATH "Where cargo compiles")
set(GOMAX_SIGNING_IDENTITY "-" CACHE STRING "Who signs on macOS; - is ad hoc")
if(NOT PD_FLOATSIZE MATCHES "^(32|64|32;64|64;32)$")
  message(FATAL_ERROR "PD_FLOATSIZE is '${PD_FLOATSIZE}'; use 32, 64 or \"32;64\".")
endif()

include(cmake/system.cmake)

# The scripts that run at build time are given these.
set(settings "")
foreach(name IN ITEMS PROJECT_SOURCE_DIR PROJECT_BINARY_DIR PROJECT_VERSION PROJECT_VERSION_MAJOR OBJECTS CARGO
                      PD_FLOATSIZE GOMAX_TARGETS GOMAX_CARGO_DIR GOMAX_SIGNING_IDENTITY ${SYSTEM_SETTINGS})
  string(APPEND settings "set(${name} [==[${${name}}]==])\n")
endforeach()
file(WRITE "${PROJECT_BINARY_DIR}/settings.cmake" "${settings}")
set(run_script "${CMAKE_COMMAND}" "-DSETTINGS=${PROJECT_BINARY_DIR}/settings.cmake" -P)

add_custom_target(binaries ALL COMMAND ${run_script} "${PROJECT_SOURCE_DIR}/cmake/build.cmake" USES_TERMINAL VERBATIM)
add_custom_target(packages COMMAND ${run_script} "${PROJECT_SOURCE_DIR}/cmake/pack.cmake" USES_TERMINAL VERBATIM)
add_dependencies(packages binaries)

include(cmake/install.cmake)
