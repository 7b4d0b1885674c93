include(GNUInstallDirs)
include(CMakePackageConfigHelpers)

set(made ${PROJECT_BINARY_DIR}/to-install)
file(MAKE_DIRECTORY ${made})

# The program, and what it says about itself.
install(TARGETS leantwin)
add_custom_command(
  OUTPUT ${made}/leantwin.1 ${made}/leantwin.bash ${made}/_leantwin ${made}/leantwin.fish
  COMMAND leantwin manual > ${made}/leantwin.1
  COMMAND leantwin completion bash > ${made}/leantwin.bash
  COMMAND leantwin completion zsh > ${made}/_leantwin
  COMMAND leantwin completion fish > ${made}/leantwin.fish
  DEPENDS leantwin
  COMMENT "Writing the man page and the completions")
install(FILES ${made}/leantwin.1 DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
install(FILES ${made}/leantwin.bash RENAME leantwin
        DESTINATION ${CMAKE_INSTALL_DATADIR}/bash-completion/completions)
install(FILES ${made}/_leantwin DESTINATION ${CMAKE_INSTALL_DATADIR}/zsh/vendor-completions)
install(FILES ${made}/leantwin.fish DESTINATION ${CMAKE_INSTALL_DATADIR}/fish/vendor_completions.d)

install(DIRECTORY corpus examples DESTINATION ${CMAKE_INSTALL_DATADIR}/leantwin)
install(FILES kernel/io/twin/Prelude.twin DESTINATION ${CMAKE_INSTALL_DATADIR}/leantwin)
install(FILES LICENSE README.md DESTINATION ${CMAKE_INSTALL_DOCDIR} OPTIONAL)
install(DIRECTORY docs DESTINATION ${CMAKE_INSTALL_DOCDIR})

# The library is one archive and two headers, so the layout of the source is no promise.
add_library(leantwin_installed STATIC tools/library/checker.cpp)
foreach(part term check io spec translate fuzz cli)
  target_sources(leantwin_installed PRIVATE $<TARGET_OBJECTS:leantwin_${part}>)
endforeach()
target_link_libraries(leantwin_installed PRIVATE leantwin_cli)
set_target_properties(leantwin_installed PROPERTIES OUTPUT_NAME leantwin)
install(TARGETS leantwin_installed)
if(LEANTWIN_LTO)
  # Only this very compiler could read the intermediate code, and the machine code is there too.
  install(CODE "execute_process(
    COMMAND ${CMAKE_OBJCOPY} -R .gnu.lto_* -R .gnu.debuglto_*
      \"\$ENV{DESTDIR}\${CMAKE_INSTALL_PREFIX}/${CMAKE_INSTALL_LIBDIR}/libleantwin.a\"
    COMMAND_ERROR_IS_FATAL ANY)")
endif()

add_custom_command(
  OUTPUT ${made}/leantwin.h
  COMMAND ${CMAKE_COMMAND} -DROOT=${PROJECT_SOURCE_DIR} -DHEADER=tools/library/leantwin.h
          -DOUTPUT=${made}/leantwin.h -P ${PROJECT_SOURCE_DIR}/cmake/FlattenHeader.cmake
  DEPENDS leantwin tools/library/leantwin.h cmake/FlattenHeader.cmake
  COMMENT "Writing the installed header" VERBATIM)
install(FILES ${made}/leantwin.h tools/library/checker.h
        DESTINATION ${CMAKE_INSTALL_INCLUDEDIR}/leantwin)
add_custom_target(leantwin_written ALL DEPENDS ${made}/leantwin.1 ${made}/leantwin.h)

set(package_dir ${CMAKE_INSTALL_LIBDIR}/cmake/leantwin)
configure_package_config_file(cmake/leantwinConfig.cmake.in ${made}/leantwinConfig.cmake
                              INSTALL_DESTINATION ${package_dir}
                              PATH_VARS CMAKE_INSTALL_LIBDIR CMAKE_INSTALL_INCLUDEDIR)
write_basic_package_version_file(${made}/leantwinConfigVersion.cmake
                                 COMPATIBILITY AnyNewerVersion)
install(FILES ${made}/leantwinConfig.cmake ${made}/leantwinConfigVersion.cmake
        DESTINATION ${package_dir})

set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_CONTACT "The leantwin project")
set(CPACK_PACKAGE_DESCRIPTION_SUMMARY "differential tester for Lean 4 kernels")
set(CPACK_PACKAGE_DESCRIPTION
    "leantwin checks Lean 4 declarations with a fast kernel and with a small spec
that accepts only what it can derive, and fuzzes any kernel against that spec.")
set(CPACK_STRIP_FILES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION math)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
# Only a user of the library needs these.
set(CPACK_DEBIAN_PACKAGE_SUGGESTS
    "pkgconf, libgmp-dev, libfmt-dev, libtbb-dev, libsimdjson-dev, libzstd-dev, liblzma-dev, zlib1g-dev")
include(CPack)
