// hold FILE SHARING keeps a file open, as another program would, until its input ends. SHARING is that of CreateFile.
#include <stdio.h>
#include <stdlib.h>
#include <windows.h>

int main(int count, char **arguments) {
  if (count != 3 || CreateFileA(arguments[1], GENERIC_READ, atoi(arguments[2]), NULL, OPEN_EXISTING, 0, NULL) == INVALID_HANDLE_VALUE) {
    return 1;
  }
  puts("open");
  fflush(stdout);
  getchar();
  return 0;
}
