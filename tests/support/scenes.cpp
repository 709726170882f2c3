#include "tests/support/scenes.hpp"
