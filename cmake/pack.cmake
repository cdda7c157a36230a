# Makes the packages in the build folder's dist. Each is laid out anew, so that nothing stray gets in.
cmake_minimum_required(VERSION 3.20)
include("${SETTINGS}")
include("${CMAKE_CURRENT_LIST_DIR}/layout.cmake")

set(dist "${PROJECT_BINARY_DIR}/dist")
set(stage "${PROJECT_BINARY_DIR}/stage")
file(REMOVE_RECURSE "${dist}" "${stage}")
file(MAKE_DIRECTORY "${dist}")

# Zips the folder gomax of the stage, and clears it.
function(pack name)
  execute_process(COMMAND "${CMAKE_COMMAND}" -E tar cf "${dist}/${name}" --format=zip gomax
                  WORKING_DIRECTORY "${stage}" COMMAND_ERROR_IS_FATAL ANY)
  file(REMOVE_RECURSE "${stage}")
  message(STATUS "Packed ${dist}/${name}")
endfunction()

# deken reads from the name which Pds a package is for, and whether its sources are in it.
set(dek "gomax[v${PROJECT_VERSION}]")
foreach(size IN LISTS PD_FLOATSIZE)
  foreach(processor IN LISTS PROCESSORS)
    string(APPEND dek "(${SYSTEM}-${processor}-${size})")
  endforeach()
endforeach()
lay_out_pd("${stage}/gomax")
if(EXISTS "${PROJECT_SOURCE_DIR}/.git")
  execute_process(COMMAND git archive --prefix=gomax-${PROJECT_VERSION}/ -o "${stage}/gomax/sources.tar.gz" HEAD
                  WORKING_DIRECTORY "${PROJECT_SOURCE_DIR}" COMMAND_ERROR_IS_FATAL ANY)
  string(APPEND dek "(Sources)")
endif()
string(APPEND dek .dek)
pack("${dek}")

# Beside it, deken wants its checksum, and the list by which a search for an object finds the library.
file(SHA256 "${dist}/${dek}" checksum)
file(WRITE "${dist}/${dek}.sha256" "${checksum}")
foreach(object IN LISTS OBJECTS)
  file(READ "${PROJECT_SOURCE_DIR}/help-patches/${object}-help.pd" help)
  if(NOT help MATCHES " DESCRIPTION ([^;]+);")
    message(FATAL_ERROR "${object}-help.pd has no DESCRIPTION in its [pd META].")
  endif()
  string(REGEX REPLACE ", f [0-9]+$" "" description "${CMAKE_MATCH_1}")
  string(REPLACE " \\," "," description "${description}")
  file(APPEND "${dist}/${dek}.txt" "${object}\t${description}\n")
endforeach()

string(TOLOWER "${SYSTEM}-${PROCESSOR}" platform)
string(REPLACE darwin macos platform "${platform}")
string(REPLACE fat universal platform "${platform}")
# The same for those who install by hand, under a name that a double click unpacks.
copy("${dist}/${dek}" "${dist}/gomax-${PROJECT_VERSION}-pd-${platform}.zip")
if(NOT SYSTEM STREQUAL Linux)
  lay_out_max("${stage}/gomax")
  pack("gomax-${PROJECT_VERSION}-max-${platform}.zip")
endif()
lay_out_command("${stage}/gomax")
lay_out_c("${stage}/gomax")
pack("gomax-${PROJECT_VERSION}-tools-${platform}.zip")
