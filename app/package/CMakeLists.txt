include(GNUInstallDirs)

# Debian wants these compressed, without the time of building in them.
function(install_compressed name source destination)
  configure_file(${source} ${name} @ONLY)
  add_custom_command(OUTPUT ${name}.gz COMMAND gzip -9nfk ${name} DEPENDS ${CMAKE_CURRENT_BINARY_DIR}/${name})
  add_custom_target(compressed_${name} ALL DEPENDS ${name}.gz)
  install(FILES ${CMAKE_CURRENT_BINARY_DIR}/${name}.gz DESTINATION ${destination})
endfunction()

install(TARGETS fxrack)
install(FILES fxrack.desktop DESTINATION ${CMAKE_INSTALL_DATADIR}/applications)
install(FILES fxrack.svg DESTINATION ${CMAKE_INSTALL_DATADIR}/icons/hicolor/scalable/apps)
install(FILES fxrack.service DESTINATION lib/systemd/user)
install(DIRECTORY ${PROJECT_SOURCE_DIR}/docs DESTINATION ${CMAKE_INSTALL_DOCDIR})
install(FILES ${PROJECT_SOURCE_DIR}/README.md DESTINATION ${CMAKE_INSTALL_DOCDIR})
install_compressed(fxrack.1 fxrack.1.in ${CMAKE_INSTALL_MANDIR}/man1)

# The program embeds the typeface and header-only or static libraries, so their notices go with it.
file(READ ${PROJECT_SOURCE_DIR}/LICENSE licence)
configure_file(copyright.in copyright @ONLY)
install(FILES ${CMAKE_CURRENT_BINARY_DIR}/copyright DESTINATION ${CMAKE_INSTALL_DOCDIR})
foreach(package fonts-inter libcli11-dev libimgui-dev libreaderwriterqueue-dev libstb-dev nlohmann-json3-dev)
  install(FILES /usr/share/doc/${package}/copyright DESTINATION ${CMAKE_INSTALL_DOCDIR}/notices RENAME ${package} OPTIONAL)
endforeach()

set(CPACK_PACKAGE_CONTACT "The fxrack authors <maintainers@fxrack.invalid>")
install_compressed(changelog changelog.in ${CMAKE_INSTALL_DOCDIR})

set(CPACK_GENERATOR DEB)
set(CPACK_STRIP_FILES ON)
set(CPACK_PACKAGE_DIRECTORY ${PROJECT_BINARY_DIR})
set(CPACK_PACKAGE_DESCRIPTION_SUMMARY "real-time effects rack for guitar and voice")
set(CPACK_DEBIAN_PACKAGE_DESCRIPTION "Plays a guitar or a microphone through chains of effects, on JACK, PipeWire,
PulseAudio or ALSA, in a window or headless. It switches presets without a
click, learns MIDI pedals, and plays cabinet responses and Neural Amp Modeler
captures. The rack and each effect are LV2 plug-ins too.")
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION sound)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_RECOMMENDS libfontconfig1)
set(CPACK_DEBIAN_PACKAGE_SUGGESTS "pipewire | jackd2")
include(CPack)
