/* Rabin and Karp: roll a hash along the text, and compare only where it is a pattern's. A set
 * rolls one hash for each of its lengths. */
#ifndef HF_ENGINES_CLASSIC_RK_H
#define HF_ENGINES_CLASSIC_RK_H

#include "engines/engine.h"

extern const hf_engine_ops hf_rk_engine;

#endif
