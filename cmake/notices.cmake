# The licences of the crates that are linked in, which ask to go wherever the binaries do.

function(write_notices)
  list(TRANSFORM GOMAX_TARGETS PREPEND --target= OUTPUT_VARIABLE targets)
  execute_process(
    COMMAND "${CARGO}" tree --locked ${SHIPPED_CRATES} ${targets} --edges normal,no-proc-macro --prefix none
            --format "{p} | {l}" --color never
    WORKING_DIRECTORY "${PROJECT_SOURCE_DIR}" OUTPUT_VARIABLE tree COMMAND_ERROR_IS_FATAL ANY)
  # The project's own crates have a path before the bar.
  string(REGEX MATCHALL "\n[^ \n]+ v[^ ]+ \\| [^\r\n]*" crates "${tree}")
  list(TRANSFORM crates REPLACE "^\n| \\(\\*\\)$" "")
  list(REMOVE_DUPLICATES crates)
  list(SORT crates)

  set(notices "gomax is linked with these libraries, unchanged. The source of each is published as a Rust crate of\n")
  string(APPEND notices "that name and version. Their licences follow, each text once.\n\n")
  string(APPEND notices "The Rust standard library, copyright The Rust Project Developers: MIT OR Apache-2.0\n")
  foreach(crate IN LISTS crates)
    string(REGEX MATCH "^(.+) v(.+) \\| (.*)" crate "${crate}")
    set(name "${CMAKE_MATCH_1} ${CMAKE_MATCH_2}")
    string(APPEND notices "${name}: ${CMAKE_MATCH_3}\n")
    string(REPLACE "+" "." id "#${CMAKE_MATCH_1}@${CMAKE_MATCH_2}")
    reported_path("${id}\",\"manifest_path\"" manifest_path manifest)
    cmake_path(GET manifest PARENT_PATH folder)
    file(GLOB files LIST_DIRECTORIES false "${folder}/[Ll][Ii][Cc][Ee][Nn][CcSs][Ee]*" "${folder}/COPY*" "${folder}/NOTICE*")
    foreach(file IN LISTS files)
      file(READ "${file}" text)
      string(REGEX REPLACE "[ \t\r\n]+" "" letters "${text}")
      string(MD5 key "${letters}")
      list(APPEND keys ${key})
      list(APPEND users_${key} "${name}")
      set(text_${key} "${text}")
    endforeach()
  endforeach()

  list(REMOVE_DUPLICATES keys)
  string(REPEAT = 79 rule)
  foreach(key IN LISTS keys)
    list(JOIN users_${key} "\n" users)
    string(APPEND notices "\n${rule}\n${users}\n${rule}\n\n${text_${key}}")
  endforeach()
  file(WRITE "${PARTS}/notices" "${notices}")
endfunction()
