# ParaView's help generator reads 2*pi*x as emphasis. Run in the folder of the pages.
file(GLOB pages *.html)
foreach(page IN LISTS pages)
  file(READ ${page} text)
  string(REGEX REPLACE "</?em>" "*" text "${text}")
  file(WRITE ${page} "${text}")
endforeach()
