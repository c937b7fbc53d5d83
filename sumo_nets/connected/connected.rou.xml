<routes>
    <!-- An automated car. It changes lane only where its route needs it, so a lane keeps its flow. -->
    <vType id="cav" length="4.5" tau="0.85" sigma="0" speedDev="0" lcKeepRight="0" lcSpeedGain="0"/>

    <!-- Poisson arrivals for one hour. The rates are vehicles a second. No trip needs a lane change. -->
    <flow id="north_to_west" type="cav" from="north_in" to="west_out" departLane="0" departSpeed="desired" begin="0" end="3600" period="exp(0.027778)"/>
    <flow id="north_to_south" type="cav" from="north_in" to="south_out" departLane="0" departSpeed="desired" begin="0" end="3600" period="exp(0.055556)"/>
    <flow id="north_to_east" type="cav" from="north_in" to="east_out" departLane="1" departSpeed="desired" begin="0" end="3600" period="exp(0.041667)"/>
    <flow id="south_to_east" type="cav" from="south_in" to="east_out" departLane="0" departSpeed="desired" begin="0" end="3600" period="exp(0.027778)"/>
    <flow id="south_to_north" type="cav" from="south_in" to="north_out" departLane="0" departSpeed="desired" begin="0" end="3600" period="exp(0.055556)"/>
    <flow id="south_to_west" type="cav" from="south_in" to="west_out" departLane="1" departSpeed="desired" begin="0" end="3600" period="exp(0.041667)"/>
    <flow id="west_to_south" type="cav" from="west_in" to="south_out" departLane="0" departSpeed="desired" begin="0" end="3600" period="exp(0.027778)"/>
    <flow id="west_to_east" type="cav" from="west_in" to="east_out" departLane="0" departSpeed="desired" begin="0" end="3600" period="exp(0.041667)"/>
    <flow id="west_to_side" type="cav" from="west_in" to="side_out" departLane="0" departSpeed="desired" begin="0" end="3600" period="exp(0.013889)"/>
    <flow id="west_to_north" type="cav" from="west_in" to="north_out" departLane="1" departSpeed="desired" begin="0" end="3600" period="exp(0.041667)"/>
    <flow id="east_to_north" type="cav" from="east_in" to="north_out" departLane="0" departSpeed="desired" begin="0" end="3600" period="exp(0.013889)"/>
    <flow id="east_to_west" type="cav" from="east_in" to="west_out" departLane="0" departSpeed="desired" begin="0" end="3600" period="exp(0.041667)"/>
    <flow id="east_to_south" type="cav" from="east_in" to="south_out" departLane="1" departSpeed="desired" begin="0" end="3600" period="exp(0.041667)"/>
    <flow id="east_to_side" type="cav" from="east_in" to="side_out" departLane="2" departSpeed="desired" begin="0" end="3600" period="exp(0.013889)"/>
    <flow id="side_to_east" type="cav" from="side_in" to="east_out" departLane="0" departSpeed="desired" begin="0" end="3600" period="exp(0.027778)"/>
    <flow id="side_to_west" type="cav" from="side_in" to="west_out" departLane="0" departSpeed="desired" begin="0" end="3600" period="exp(0.013889)"/>
    <flow id="side_to_north" type="cav" from="side_in" to="north_out" departLane="0" departSpeed="desired" begin="0" end="3600" period="exp(0.013889)"/>
</routes>
