"""Files: scenarios, the network formats that people have, and exports."""
