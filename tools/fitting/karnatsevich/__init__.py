"""The equations of Karnatsevich et al., as published."""
