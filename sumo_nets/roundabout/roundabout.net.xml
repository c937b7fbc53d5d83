<?xml version="1.0" encoding="UTF-8"?>

<net version="1.20" junctionCornerDetail="5" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" xsi:noNamespaceSchemaLocation="http://sumo.dlr.de/xsd/net_file.xsd">

    <location netOffset="0.00,0.00" convBoundary="-400.00,-400.00,400.00,400.00" origBoundary="-400.00,-400.00,400.00,400.00" projParameter="!"/>

    <edge id=":east_gate_0" function="internal">
        <lane id=":east_gate_0_0" index="0" speed="11.11" length="7.90" shape="28.31,1.60 26.60,1.90 25.08,2.81 23.77,4.32 22.67,6.44"/>
    </edge>
    <edge id=":east_gate_1" function="internal">
        <lane id=":east_gate_1_0" index="0" speed="11.11" length="7.90" shape="22.67,-6.44 23.77,-4.32 25.08,-2.81 26.60,-1.90 28.31,-1.60"/>
    </edge>
    <edge id=":east_gate_2" function="internal">
        <lane id=":east_gate_2_0" index="0" speed="8.33" length="13.23" shape="22.67,-6.44 23.67,-3.22 24.00,-0.00 23.67,3.22 22.67,6.44"/>
    </edge>
    <edge id=":north_gate_0" function="internal">
        <lane id=":north_gate_0_0" index="0" speed="11.11" length="7.90" shape="-1.60,28.31 -1.90,26.60 -2.81,25.08 -4.32,23.77 -6.44,22.67"/>
    </edge>
    <edge id=":north_gate_1" function="internal">
        <lane id=":north_gate_1_0" index="0" speed="11.11" length="7.90" shape="6.44,22.67 4.32,23.77 2.81,25.08 1.90,26.60 1.60,28.31"/>
    </edge>
    <edge id=":north_gate_2" function="internal">
        <lane id=":north_gate_2_0" index="0" speed="8.33" length="13.23" shape="6.44,22.67 3.22,23.67 0.00,24.00 -3.22,23.67 -6.44,22.67"/>
    </edge>
    <edge id=":south_gate_0" function="internal">
        <lane id=":south_gate_0_0" index="0" speed="11.11" length="7.90" shape="1.60,-28.31 1.90,-26.60 2.81,-25.08 4.32,-23.77 6.44,-22.67"/>
    </edge>
    <edge id=":south_gate_1" function="internal">
        <lane id=":south_gate_1_0" index="0" speed="11.11" length="7.90" shape="-6.44,-22.67 -4.32,-23.77 -2.81,-25.08 -1.90,-26.60 -1.60,-28.31"/>
    </edge>
    <edge id=":south_gate_2" function="internal">
        <lane id=":south_gate_2_0" index="0" speed="8.33" length="13.23" shape="-6.44,-22.67 -3.22,-23.67 -0.00,-24.00 3.22,-23.67 6.44,-22.67"/>
    </edge>
    <edge id=":west_gate_0" function="internal">
        <lane id=":west_gate_0_0" index="0" speed="11.11" length="7.90" shape="-22.67,6.44 -23.77,4.32 -25.08,2.81 -26.60,1.90 -28.31,1.60"/>
    </edge>
    <edge id=":west_gate_1" function="internal">
        <lane id=":west_gate_1_0" index="0" speed="8.33" length="13.23" shape="-22.67,6.44 -23.67,3.22 -24.00,0.00 -23.67,-3.22 -22.67,-6.44"/>
    </edge>
    <edge id=":west_gate_2" function="internal">
        <lane id=":west_gate_2_0" index="0" speed="11.11" length="7.90" shape="-28.31,-1.60 -26.60,-1.90 -25.08,-2.81 -23.77,-4.32 -22.67,-6.44"/>
    </edge>

    <edge id="east_in" from="east" to="east_gate" priority="-1">
        <lane id="east_in_0" index="0" speed="13.89" length="371.69" shape="400.00,1.60 28.31,1.60"/>
    </edge>
    <edge id="east_north" from="east_gate" to="north_gate" priority="2" shape="22.00,0.00 21.25,5.69 19.05,11.00 15.56,15.56 11.00,19.05 5.69,21.25 0.00,22.00">
        <lane id="east_north_0" index="0" speed="8.33" length="23.94" shape="22.67,6.44 20.45,11.81 16.70,16.70 11.81,20.45 6.44,22.67"/>
    </edge>
    <edge id="east_out" from="east_gate" to="east" priority="-1">
        <lane id="east_out_0" index="0" speed="13.89" length="371.69" shape="28.31,-1.60 400.00,-1.60"/>
    </edge>
    <edge id="north_in" from="north" to="north_gate" priority="-1">
        <lane id="north_in_0" index="0" speed="13.89" length="371.69" shape="-1.60,400.00 -1.60,28.31"/>
    </edge>
    <edge id="north_out" from="north_gate" to="north" priority="-1">
        <lane id="north_out_0" index="0" speed="13.89" length="371.69" shape="1.60,28.31 1.60,400.00"/>
    </edge>
    <edge id="north_west" from="north_gate" to="west_gate" priority="2" shape="0.00,22.00 -5.69,21.25 -11.00,19.05 -15.56,15.56 -19.05,11.00 -21.25,5.69 -22.00,0.00">
        <lane id="north_west_0" index="0" speed="8.33" length="23.94" shape="-6.44,22.67 -11.81,20.45 -16.70,16.70 -20.45,11.81 -22.67,6.44"/>
    </edge>
    <edge id="south_east" from="south_gate" to="east_gate" priority="2" shape="0.00,-22.00 5.69,-21.25 11.00,-19.05 15.56,-15.56 19.05,-11.00 21.25,-5.69 22.00,0.00">
        <lane id="south_east_0" index="0" speed="8.33" length="23.94" shape="6.44,-22.67 11.81,-20.45 16.70,-16.70 20.45,-11.81 22.67,-6.44"/>
    </edge>
    <edge id="south_in" from="south" to="south_gate" priority="-1">
        <lane id="south_in_0" index="0" speed="13.89" length="371.69" shape="1.60,-400.00 1.60,-28.31"/>
    </edge>
    <edge id="south_out" from="south_gate" to="south" priority="-1">
        <lane id="south_out_0" index="0" speed="13.89" length="371.69" shape="-1.60,-28.31 -1.60,-400.00"/>
    </edge>
    <edge id="west_in" from="west" to="west_gate" priority="-1">
        <lane id="west_in_0" index="0" speed="13.89" length="371.69" shape="-400.00,-1.60 -28.31,-1.60"/>
    </edge>
    <edge id="west_out" from="west_gate" to="west" priority="-1">
        <lane id="west_out_0" index="0" speed="13.89" length="371.69" shape="-28.31,1.60 -400.00,1.60"/>
    </edge>
    <edge id="west_south" from="west_gate" to="south_gate" priority="2" shape="-22.00,0.00 -21.25,-5.69 -19.05,-11.00 -15.56,-15.56 -11.00,-19.05 -5.69,-21.25 0.00,-22.00">
        <lane id="west_south_0" index="0" speed="8.33" length="23.94" shape="-22.67,-6.44 -20.45,-11.81 -16.70,-16.70 -11.81,-20.45 -6.44,-22.67"/>
    </edge>

    <junction id="east" type="dead_end" x="400.00" y="0.00" incLanes="east_out_0" intLanes="" shape="400.00,0.00 400.00,-3.20 400.00,0.00"/>
    <junction id="east_gate" type="priority" x="22.00" y="0.00" incLanes="east_in_0 south_east_0" intLanes=":east_gate_0_0 :east_gate_1_0 :east_gate_2_0" shape="28.31,3.20 28.31,-3.20 26.73,-3.59 26.03,-4.07 25.39,-4.74 24.82,-5.61 24.31,-6.67 21.03,-6.22 21.75,-4.15 22.18,-2.07 22.32,0.00 22.18,2.07 21.75,4.15 21.03,6.22 24.31,6.67 25.39,4.74 26.03,4.07 26.73,3.59 27.49,3.30">
        <request index="0" response="100" foes="100" cont="0"/>
        <request index="1" response="000" foes="000" cont="0"/>
        <request index="2" response="000" foes="001" cont="0"/>
    </junction>
    <junction id="north" type="dead_end" x="0.00" y="400.00" incLanes="north_out_0" intLanes="" shape="0.00,400.00 3.20,400.00 0.00,400.00"/>
    <junction id="north_gate" type="priority" x="0.00" y="22.00" incLanes="north_in_0 east_north_0" intLanes=":north_gate_0_0 :north_gate_1_0 :north_gate_2_0" shape="-3.20,28.31 3.20,28.31 3.59,26.73 4.07,26.03 4.74,25.39 5.61,24.82 6.67,24.31 6.22,21.03 4.15,21.75 2.07,22.18 -0.00,22.32 -2.07,22.18 -4.15,21.75 -6.22,21.03 -6.67,24.31 -4.74,25.39 -4.07,26.03 -3.59,26.73 -3.30,27.49">
        <request index="0" response="100" foes="100" cont="0"/>
        <request index="1" response="000" foes="000" cont="0"/>
        <request index="2" response="000" foes="001" cont="0"/>
    </junction>
    <junction id="south" type="dead_end" x="0.00" y="-400.00" incLanes="south_out_0" intLanes="" shape="0.00,-400.00 -3.20,-400.00 0.00,-400.00"/>
    <junction id="south_gate" type="priority" x="0.00" y="-22.00" incLanes="south_in_0 west_south_0" intLanes=":south_gate_0_0 :south_gate_1_0 :south_gate_2_0" shape="6.22,-21.03 6.67,-24.31 4.74,-25.39 4.07,-26.03 3.59,-26.73 3.30,-27.49 3.20,-28.31 -3.20,-28.31 -3.59,-26.73 -4.07,-26.03 -4.74,-25.39 -5.61,-24.82 -6.67,-24.31 -6.22,-21.03 -4.15,-21.75 -2.07,-22.18 0.00,-22.32 2.07,-22.18 4.15,-21.75">
        <request index="0" response="100" foes="100" cont="0"/>
        <request index="1" response="000" foes="000" cont="0"/>
        <request index="2" response="000" foes="001" cont="0"/>
    </junction>
    <junction id="west" type="dead_end" x="-400.00" y="0.00" incLanes="west_out_0" intLanes="" shape="-400.00,0.00 -400.00,3.20 -400.00,0.00"/>
    <junction id="west_gate" type="priority" x="-22.00" y="0.00" incLanes="north_west_0 west_in_0" intLanes=":west_gate_0_0 :west_gate_1_0 :west_gate_2_0" shape="-24.31,6.67 -21.03,6.22 -21.75,4.15 -22.18,2.07 -22.32,-0.00 -22.18,-2.07 -21.75,-4.15 -21.03,-6.22 -24.31,-6.67 -25.39,-4.74 -26.03,-4.07 -26.73,-3.59 -27.49,-3.30 -28.31,-3.20 -28.31,3.20 -26.73,3.59 -26.03,4.07 -25.39,4.74 -24.82,5.61">
        <request index="0" response="000" foes="000" cont="0"/>
        <request index="1" response="000" foes="100" cont="0"/>
        <request index="2" response="010" foes="010" cont="0"/>
    </junction>

    <connection from="east_in" to="east_north" fromLane="0" toLane="0" via=":east_gate_0_0" dir="r" state="m" visibility="9.00"/>
    <connection from="east_north" to="north_out" fromLane="0" toLane="0" via=":north_gate_1_0" dir="r" state="M"/>
    <connection from="east_north" to="north_west" fromLane="0" toLane="0" via=":north_gate_2_0" dir="s" state="M"/>
    <connection from="north_in" to="north_west" fromLane="0" toLane="0" via=":north_gate_0_0" dir="r" state="m" visibility="9.00"/>
    <connection from="north_west" to="west_out" fromLane="0" toLane="0" via=":west_gate_0_0" dir="r" state="M"/>
    <connection from="north_west" to="west_south" fromLane="0" toLane="0" via=":west_gate_1_0" dir="s" state="M"/>
    <connection from="south_east" to="east_out" fromLane="0" toLane="0" via=":east_gate_1_0" dir="r" state="M"/>
    <connection from="south_east" to="east_north" fromLane="0" toLane="0" via=":east_gate_2_0" dir="s" state="M"/>
    <connection from="south_in" to="south_east" fromLane="0" toLane="0" via=":south_gate_0_0" dir="r" state="m" visibility="9.00"/>
    <connection from="west_in" to="west_south" fromLane="0" toLane="0" via=":west_gate_2_0" dir="r" state="m" visibility="9.00"/>
    <connection from="west_south" to="south_out" fromLane="0" toLane="0" via=":south_gate_1_0" dir="r" state="M"/>
    <connection from="west_south" to="south_east" fromLane="0" toLane="0" via=":south_gate_2_0" dir="s" state="M"/>

    <connection from=":east_gate_0" to="east_north" fromLane="0" toLane="0" dir="r" state="M"/>
    <connection from=":east_gate_1" to="east_out" fromLane="0" toLane="0" dir="r" state="M"/>
    <connection from=":east_gate_2" to="east_north" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":north_gate_0" to="north_west" fromLane="0" toLane="0" dir="r" state="M"/>
    <connection from=":north_gate_1" to="north_out" fromLane="0" toLane="0" dir="r" state="M"/>
    <connection from=":north_gate_2" to="north_west" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":south_gate_0" to="south_east" fromLane="0" toLane="0" dir="r" state="M"/>
    <connection from=":south_gate_1" to="south_out" fromLane="0" toLane="0" dir="r" state="M"/>
    <connection from=":south_gate_2" to="south_east" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":west_gate_0" to="west_out" fromLane="0" toLane="0" dir="r" state="M"/>
    <connection from=":west_gate_1" to="west_south" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":west_gate_2" to="west_south" fromLane="0" toLane="0" dir="r" state="M"/>

    <roundabout nodes="east_gate north_gate south_gate west_gate" edges="east_north north_west south_east west_south"/>

</net>
