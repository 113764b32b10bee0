"""The analysis behind the notebook on a reader's own grid."""
