//! What every shipped patch has in common.
