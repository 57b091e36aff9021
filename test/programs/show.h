// What the samples share: printing one value a line, and hiding a value from the optimiser.
#ifndef SHOW_H
#define SHOW_H
#include "civic.h"

void show(int value) { printInt(value); printNewlines(1); }
void showBool(bool value) { show((int) value); }
void showFloat(float value) { printFloat(value); printNewlines(1); }

// Reading past the end of the input gives 0, which the compiler cannot know.
int hidden(int value) { return value + scanInt(); }
float hiddenFloat(float value) { return value - scanFloat(); }

#endif
