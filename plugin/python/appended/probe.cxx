// Exits with 0 if this ParaView, with the libexpat that it finds today, can parse appended data.
#include <vtkNew.h>
#include <vtkXMLDataParser.h>

#include <sstream>
#include <string>

int main() {
  vtkObject::GlobalWarningDisplayOff();
  for (const std::string encoding : {"raw", "base64"}) {
    // The zeros are not XML, and outlast the block that VTK reads at once.
    std::istringstream file("<VTKFile>\n  <AppendedData encoding=\"" + encoding + "\">\n   _" +
                            std::string(1 << 16, '\0') + "\n  </AppendedData>\n</VTKFile>\n");
    const vtkNew<vtkXMLDataParser> parser;
    parser->SetStream(&file);
    if (!parser->Parse()) {
      return 1;
    }
  }
  return 0;
}
