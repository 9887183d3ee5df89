"""Speed and memory, each figure beside a peer from the same run. See docs/performance.md."""
