#include "symbol.h"
	.data
EXPORT(limit)
	.byte LIMIT
