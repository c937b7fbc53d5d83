<routes>
    <!-- An automated car. It changes lane only where its route needs it, so a lane keeps its flow. -->
    <vType id="cav" length="4.5" tau="0.85" sigma="0" speedDev="0" lcKeepRight="0" lcSpeedGain="0"/>

    <!-- Poisson arrivals for one hour, 540 veh/h a leg. The rates are vehicles a second. -->
    <flow id="east_right" type="cav" from="east_in" to="north_out" departLane="0" departSpeed="desired" begin="0" end="3600" period="exp(0.05)"/>
    <flow id="east_through" type="cav" from="east_in" to="west_out" departLane="0" departSpeed="desired" begin="0" end="3600" period="exp(0.05)"/>
    <flow id="east_left" type="cav" from="east_in" to="south_out" departLane="0" departSpeed="desired" begin="0" end="3600" period="exp(0.05)"/>
    <flow id="north_right" type="cav" from="north_in" to="west_out" departLane="0" departSpeed="desired" begin="0" end="3600" period="exp(0.05)"/>
    <flow id="north_through" type="cav" from="north_in" to="south_out" departLane="0" departSpeed="desired" begin="0" end="3600" period="exp(0.05)"/>
    <flow id="north_left" type="cav" from="north_in" to="east_out" departLane="0" departSpeed="desired" begin="0" end="3600" period="exp(0.05)"/>
    <flow id="west_right" type="cav" from="west_in" to="south_out" departLane="0" departSpeed="desired" begin="0" end="3600" period="exp(0.05)"/>
    <flow id="west_through" type="cav" from="west_in" to="east_out" departLane="0" departSpeed="desired" begin="0" end="3600" period="exp(0.05)"/>
    <flow id="west_left" type="cav" from="west_in" to="north_out" departLane="0" departSpeed="desired" begin="0" end="3600" period="exp(0.05)"/>
    <flow id="south_right" type="cav" from="south_in" to="east_out" departLane="0" departSpeed="desired" begin="0" end="3600" period="exp(0.05)"/>
    <flow id="south_through" type="cav" from="south_in" to="north_out" departLane="0" departSpeed="desired" begin="0" end="3600" period="exp(0.05)"/>
    <flow id="south_left" type="cav" from="south_in" to="west_out" departLane="0" departSpeed="desired" begin="0" end="3600" period="exp(0.05)"/>
</routes>
