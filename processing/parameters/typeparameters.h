#pragma once

#include "core/geometry/pattern.h"
#include "processing/form.h"
#include "processing/run.h"

// The Types group. readPoints reads it.

namespace patternstats {

/// TYPE_FIELD, or INPUT_2 in its place.
void addTypeParameters(Form &form);
/// FROM_TYPE and TO_TYPE.
void addPairParameters(Form &form);

/// Throws InputError if the algorithm has the Types group, and the user gave both sources of types or neither.
void checkTypeSource(const Run &run);

/// The pairs that FROM_TYPE and TO_TYPE ask for among `typeNames`; none if the algorithm lacks those parameters.
/// Throws InputError for an unknown type, and for too many.
std::vector<TypePair> readPairs(const Run &run, const std::vector<std::string> &typeNames);

} // namespace patternstats
