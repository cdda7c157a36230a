# Runs cargo, and gathers in PARTS what it makes.

# Every run names the same crates, since another choice would give their dependencies other features and a rebuild.
set(SHIPPED_CRATES -p gomax -p gomax-pd)
if(NOT SYSTEM STREQUAL Linux)
  list(APPEND SHIPPED_CRATES -p gomax-max)
endif()
set(PATCH_WRITER --example gomax-patches)

# Adds cargo's report, which is lines of JSON, to CARGO_REPORT.
macro(cargo_build)
  execute_process(
    COMMAND "${CARGO}" build --release --locked --target-dir "${GOMAX_CARGO_DIR}" ${SHIPPED_CRATES} -p gomax-patches
            --message-format json-render-diagnostics ${ARGN}
    WORKING_DIRECTORY "${PROJECT_SOURCE_DIR}" OUTPUT_VARIABLE report ENCODING UTF-8 COMMAND_ERROR_IS_FATAL ANY)
  string(APPEND CARGO_REPORT "${report}")
endmacro()

# The path under `key` in the first line of the report that matches `pattern`.
function(reported_path pattern key result)
  string(REGEX MATCH "\n[^\n]*${pattern}[^\n]*" line "\n${CARGO_REPORT}")
  string(JSON path GET "${line}" ${key})
  cmake_path(SET path NORMALIZE "${path}")
  set(${result} "${path}" PARENT_SCOPE)
endfunction()

# Makes one of PARTS from the file of this name that each target has.
function(gather file part)
  set(files "${GOMAX_CARGO_DIR}/release/${file}")
  if(GOMAX_TARGETS)
    list(TRANSFORM GOMAX_TARGETS PREPEND "${GOMAX_CARGO_DIR}/" OUTPUT_VARIABLE files)
    list(TRANSFORM files APPEND "/release/${file}")
  endif()
  if(PROCESSOR STREQUAL fat)
    execute_process(COMMAND "${LIPO}" -create ${files} -output "${PARTS}/${part}" COMMAND_ERROR_IS_FATAL ANY)
  else()
    copy("${files}" "${PARTS}/${part}")
  endif()
endfunction()

# Compiles everything, with the Pd externals in one precision.
function(compile size)
  list(TRANSFORM GOMAX_TARGETS PREPEND --target= OUTPUT_VARIABLE options)
  if(NOT GOMAX_TARGETS)
    set(options ${PATCH_WRITER})
  endif()
  if(size EQUAL 64)
    list(APPEND options --features gomax-pd/double)
  endif()
  cargo_build(--lib --bins ${options})
  set(CARGO_REPORT "${CARGO_REPORT}" PARENT_SCOPE)

  gather(${MODULE_PREFIX}gomax_pd${MODULE_SUFFIX} pd-${size})
  gather(${MODULE_PREFIX}gomax${MODULE_SUFFIX} shared)
  gather(${STATIC_FILE} static)
  gather(${PROGRAM_FILE} command)
  if(NOT SYSTEM STREQUAL Linux)
    gather(${MODULE_PREFIX}gomax_max${MODULE_SUFFIX} max)
  endif()
  if(IMPORT_FILE)
    gather(${IMPORT_FILE} import)
  endif()
  # Cargo leaves out a crate's name where its folder has the same.
  reported_path("(#gomax@|/gomax#)[^\"]*\",\"linked_libs\"" out_dir header_folder)
  copy("${header_folder}/gomax.h" "${PARTS}/gomax.h")
endfunction()

function(write_max_patches)
  # It runs on this machine, whatever is built for.
  if(GOMAX_TARGETS)
    cargo_build(${PATCH_WRITER})
  endif()
  reported_path("\"executable\":\"[^\"]*gomax-patches(.exe)?\"" executable writer)
  file(REMOVE_RECURSE "${PARTS}/max-patches")
  execute_process(COMMAND "${writer}" "${PROJECT_SOURCE_DIR}" "${PARTS}/max-patches" COMMAND_ERROR_IS_FATAL ANY)
endfunction()
