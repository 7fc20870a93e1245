"""The table of what a demand can have, in a scenario and in a table of demands."""

from dataclasses import replace

from core.data.fields import LINK_ENDS, LINK_FIELDS, Field
from core.data.units import GIGABITS

TRAFFIC = Field(
    "traffic",
    "amount",
    "Its traffic, in the unit of the links' bandwidth; 1 by default.",
    headings="demand demands demandvalue offeredtraffic trafficdemand verkehr",
    words="traffic demand",
    guesses="volume load flow throughput bandwidth capacity bw bitrate rate value amount weight kbps mbps gbps tbps",
    unit=GIGABITS,
)
FLOOR = replace(LINK_FIELDS["reliability"], name="min_reliability", help="Its own reliability floor.")
MAX_DELAY = replace(LINK_FIELDS["delay"], name="max_delay", help="Its own limit on delay, in ms.")

# Those that a scenario's demands have.
DEMAND_FIELDS = {field.name: field for field in (*LINK_ENDS, TRAFFIC, FLOOR, MAX_DELAY)}
