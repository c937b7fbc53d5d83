<?xml version="1.0" encoding="UTF-8"?>

<net version="1.20" junctionCornerDetail="5" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" xsi:noNamespaceSchemaLocation="http://sumo.dlr.de/xsd/net_file.xsd">

    <location netOffset="0.00,0.00" convBoundary="-300.00,-300.00,300.00,300.00" origBoundary="-300.00,-300.00,300.00,300.00" projParameter="!"/>

    <edge id=":centre_0" function="internal">
        <lane id=":centre_0_0" index="0" disallow="pedestrian tram" speed="13.89" length="4.75" shape="-1.60,10.40 -1.95,7.95 -3.00,6.20 -3.20,6.08"/>
    </edge>
    <edge id=":centre_1" function="internal">
        <lane id=":centre_1_0" index="0" disallow="pedestrian tram" speed="13.89" length="20.80" shape="-1.60,10.40 -1.60,-10.40"/>
    </edge>
    <edge id=":centre_2" function="internal">
        <lane id=":centre_2_0" index="0" disallow="pedestrian tram" speed="13.89" length="7.05" shape="-1.60,10.40 -0.84,5.56 -0.04,3.56"/>
    </edge>
    <edge id=":centre_14" function="internal">
        <lane id=":centre_14_0" index="0" disallow="pedestrian tram" speed="13.89" length="4.28" shape="-3.20,6.08 -4.75,5.15 -7.20,4.80"/>
    </edge>
    <edge id=":centre_15" function="internal">
        <lane id=":centre_15_0" index="0" disallow="pedestrian tram" speed="13.89" length="11.55" shape="-0.04,3.56 1.15,0.60 3.97,-3.25 7.20,-4.80"/>
    </edge>
    <edge id=":centre_3" function="internal">
        <lane id=":centre_3_0" index="0" disallow="pedestrian tram" speed="13.89" length="4.75" shape="7.20,4.80 4.75,5.15 3.00,6.20 2.88,6.40"/>
    </edge>
    <edge id=":centre_4" function="internal">
        <lane id=":centre_4_0" index="0" disallow="pedestrian tram" speed="13.89" length="14.40" shape="7.20,4.80 -7.20,4.80"/>
    </edge>
    <edge id=":centre_5" function="internal">
        <lane id=":centre_5_0" index="0" disallow="pedestrian tram" speed="13.89" length="6.50" shape="7.20,4.80 3.97,3.25 2.25,0.90"/>
    </edge>
    <edge id=":centre_6" function="internal">
        <lane id=":centre_6_0" index="0" allow="tram" speed="13.89" length="14.40" shape="7.20,1.60 -7.20,1.60"/>
    </edge>
    <edge id=":centre_16" function="internal">
        <lane id=":centre_16_0" index="0" disallow="pedestrian tram" speed="13.89" length="4.28" shape="2.88,6.40 1.95,7.95 1.60,10.40"/>
    </edge>
    <edge id=":centre_17" function="internal">
        <lane id=":centre_17_0" index="0" disallow="pedestrian tram" speed="13.89" length="12.10" shape="2.25,0.90 1.15,-0.60 -0.84,-5.56 -1.60,-10.40"/>
    </edge>
    <edge id=":centre_7" function="internal">
        <lane id=":centre_7_0" index="0" disallow="pedestrian tram" speed="13.89" length="4.75" shape="1.60,-10.40 1.95,-7.95 3.00,-6.20 3.20,-6.08"/>
    </edge>
    <edge id=":centre_8" function="internal">
        <lane id=":centre_8_0" index="0" disallow="pedestrian tram" speed="13.89" length="20.80" shape="1.60,-10.40 1.60,10.40"/>
    </edge>
    <edge id=":centre_9" function="internal">
        <lane id=":centre_9_0" index="0" disallow="pedestrian tram" speed="13.89" length="7.05" shape="1.60,-10.40 0.84,-5.56 0.04,-3.56"/>
    </edge>
    <edge id=":centre_18" function="internal">
        <lane id=":centre_18_0" index="0" disallow="pedestrian tram" speed="13.89" length="4.28" shape="3.20,-6.08 4.75,-5.15 7.20,-4.80"/>
    </edge>
    <edge id=":centre_19" function="internal">
        <lane id=":centre_19_0" index="0" disallow="pedestrian tram" speed="13.89" length="11.55" shape="0.04,-3.56 -1.15,-0.60 -3.97,3.25 -7.20,4.80"/>
    </edge>
    <edge id=":centre_10" function="internal">
        <lane id=":centre_10_0" index="0" disallow="pedestrian tram" speed="13.89" length="4.75" shape="-7.20,-4.80 -4.75,-5.15 -3.00,-6.20 -2.88,-6.40"/>
    </edge>
    <edge id=":centre_11" function="internal">
        <lane id=":centre_11_0" index="0" disallow="pedestrian tram" speed="13.89" length="14.40" shape="-7.20,-4.80 7.20,-4.80"/>
    </edge>
    <edge id=":centre_12" function="internal">
        <lane id=":centre_12_0" index="0" disallow="pedestrian tram" speed="13.89" length="6.50" shape="-7.20,-4.80 -3.97,-3.25 -2.25,-0.90"/>
    </edge>
    <edge id=":centre_13" function="internal">
        <lane id=":centre_13_0" index="0" allow="tram" speed="13.89" length="14.40" shape="-7.20,-1.60 7.20,-1.60"/>
    </edge>
    <edge id=":centre_20" function="internal">
        <lane id=":centre_20_0" index="0" disallow="pedestrian tram" speed="13.89" length="4.28" shape="-2.88,-6.40 -1.95,-7.95 -1.60,-10.40"/>
    </edge>
    <edge id=":centre_21" function="internal">
        <lane id=":centre_21_0" index="0" disallow="pedestrian tram" speed="13.89" length="12.10" shape="-2.25,-0.90 -1.15,0.60 0.84,5.56 1.60,10.40"/>
    </edge>
    <edge id=":centre_c0" function="crossing" crossingEdges="north_out north_in">
        <lane id=":centre_c0_0" index="0" allow="pedestrian" speed="2.78" length="6.40" width="4.00" shape="3.20,8.40 -3.20,8.40" outlineShape="3.20,10.40 -3.20,10.40 -3.31,9.18 -3.64,8.18 -4.20,7.40 -4.98,6.84 -5.31,6.73 -3.20,6.40 3.20,6.40 5.31,6.73 4.98,6.84 4.20,7.40 3.64,8.18 3.31,9.18"/>
    </edge>
    <edge id=":centre_c1" function="crossing" crossingEdges="east_out east_in">
        <lane id=":centre_c1_0" index="0" allow="pedestrian" speed="2.78" length="12.80" width="4.00" shape="5.20,-6.40 5.20,6.40" outlineShape="7.20,-6.50 7.20,6.50 3.20,10.40 5.20,10.40 7.20,8.40 7.20,6.40 3.20,10.40 3.20,-10.40 3.31,-9.18 3.64,-8.18 4.20,-7.40 4.98,-6.84 5.98,-6.51"/>
    </edge>
    <edge id=":centre_c2" function="crossing" crossingEdges="south_out south_in">
        <lane id=":centre_c2_0" index="0" allow="pedestrian" speed="2.78" length="6.40" width="4.00" shape="-3.20,-8.40 3.20,-8.40" outlineShape="-3.20,-10.40 3.20,-10.40 3.31,-9.18 3.64,-8.18 4.20,-7.40 4.98,-6.84 5.31,-6.73 3.20,-6.40 -3.20,-6.40 -5.31,-6.73 -4.98,-6.84 -4.20,-7.40 -3.64,-8.18 -3.31,-9.18"/>
    </edge>
    <edge id=":centre_c3" function="crossing" crossingEdges="west_out west_in">
        <lane id=":centre_c3_0" index="0" allow="pedestrian" speed="2.78" length="12.80" width="4.00" shape="-5.20,6.40 -5.20,-6.40" outlineShape="-7.20,6.50 -7.20,-6.50 -3.20,-10.40 -5.20,-10.40 -7.20,-8.40 -7.20,-6.40 -3.20,-10.40 -3.20,10.40 -3.31,9.18 -3.64,8.18 -4.20,7.40 -4.98,6.84 -5.98,6.51"/>
    </edge>
    <edge id=":centre_w0" function="walkingarea">
        <lane id=":centre_w0_0" index="0" allow="pedestrian" speed="2.78" length="3.30" width="4.00" shape="-7.20,6.40 -7.20,8.40 -5.20,10.40 -3.20,10.40 -3.31,9.18 -3.64,8.18 -4.20,7.40 -4.98,6.84 -5.98,6.51"/>
    </edge>
    <edge id=":centre_w1" function="walkingarea">
        <lane id=":centre_w1_0" index="0" allow="pedestrian" speed="2.78" length="3.30" width="4.00" shape="3.20,10.40 5.20,10.40 7.20,8.40 7.20,6.40 5.98,6.51 4.98,6.84 4.20,7.40 3.64,8.18 3.31,9.18"/>
    </edge>
    <edge id=":centre_w2" function="walkingarea">
        <lane id=":centre_w2_0" index="0" allow="pedestrian" speed="2.78" length="3.30" width="4.00" shape="7.20,-6.40 7.20,-8.40 5.20,-10.40 3.20,-10.40 3.31,-9.18 3.64,-8.18 4.20,-7.40 4.98,-6.84 5.98,-6.51"/>
    </edge>
    <edge id=":centre_w3" function="walkingarea">
        <lane id=":centre_w3_0" index="0" allow="pedestrian" speed="2.78" length="3.30" width="4.00" shape="-3.20,-10.40 -5.20,-10.40 -7.20,-8.40 -7.20,-6.40 -5.98,-6.51 -4.98,-6.84 -4.20,-7.40 -3.64,-8.18 -3.31,-9.18"/>
    </edge>
    <edge id=":east_w0" function="walkingarea">
        <lane id=":east_w0_0" index="0" allow="pedestrian" speed="2.78" length="14.80" width="2.00" shape="300.00,6.40 300.00,8.40 300.00,-8.40 300.00,-6.40"/>
    </edge>
    <edge id=":north_w0" function="walkingarea">
        <lane id=":north_w0_0" index="0" allow="pedestrian" speed="2.78" length="8.40" width="2.00" shape="-3.20,300.00 -5.20,300.00 5.20,300.00 3.20,300.00"/>
    </edge>
    <edge id=":south_w0" function="walkingarea">
        <lane id=":south_w0_0" index="0" allow="pedestrian" speed="2.78" length="8.40" width="2.00" shape="3.20,-300.00 5.20,-300.00 -5.20,-300.00 -3.20,-300.00"/>
    </edge>
    <edge id=":west_w0" function="walkingarea">
        <lane id=":west_w0_0" index="0" allow="pedestrian" speed="2.78" length="14.80" width="2.00" shape="-300.00,-6.40 -300.00,-8.40 -300.00,8.40 -300.00,6.40"/>
    </edge>

    <edge id="east_in" from="east" to="centre" priority="-1">
        <lane id="east_in_0" index="0" allow="pedestrian" speed="13.89" length="292.80" width="2.00" shape="300.00,7.40 7.20,7.40"/>
        <lane id="east_in_1" index="1" disallow="pedestrian tram" speed="13.89" length="292.80" shape="300.00,4.80 7.20,4.80"/>
        <lane id="east_in_2" index="2" allow="tram" speed="13.89" length="292.80" shape="300.00,1.60 7.20,1.60"/>
    </edge>
    <edge id="east_out" from="centre" to="east" priority="-1">
        <lane id="east_out_0" index="0" allow="pedestrian" speed="13.89" length="292.80" width="2.00" shape="7.20,-7.40 300.00,-7.40"/>
        <lane id="east_out_1" index="1" disallow="pedestrian tram" speed="13.89" length="292.80" shape="7.20,-4.80 300.00,-4.80"/>
        <lane id="east_out_2" index="2" allow="tram" speed="13.89" length="292.80" shape="7.20,-1.60 300.00,-1.60"/>
    </edge>
    <edge id="north_in" from="north" to="centre" priority="-1">
        <lane id="north_in_0" index="0" allow="pedestrian" speed="13.89" length="289.60" width="2.00" shape="-4.20,300.00 -4.20,10.40"/>
        <lane id="north_in_1" index="1" disallow="pedestrian tram" speed="13.89" length="289.60" shape="-1.60,300.00 -1.60,10.40"/>
    </edge>
    <edge id="north_out" from="centre" to="north" priority="-1">
        <lane id="north_out_0" index="0" allow="pedestrian" speed="13.89" length="289.60" width="2.00" shape="4.20,10.40 4.20,300.00"/>
        <lane id="north_out_1" index="1" disallow="pedestrian tram" speed="13.89" length="289.60" shape="1.60,10.40 1.60,300.00"/>
    </edge>
    <edge id="south_in" from="south" to="centre" priority="-1">
        <lane id="south_in_0" index="0" allow="pedestrian" speed="13.89" length="289.60" width="2.00" shape="4.20,-300.00 4.20,-10.40"/>
        <lane id="south_in_1" index="1" disallow="pedestrian tram" speed="13.89" length="289.60" shape="1.60,-300.00 1.60,-10.40"/>
    </edge>
    <edge id="south_out" from="centre" to="south" priority="-1">
        <lane id="south_out_0" index="0" allow="pedestrian" speed="13.89" length="289.60" width="2.00" shape="-4.20,-10.40 -4.20,-300.00"/>
        <lane id="south_out_1" index="1" disallow="pedestrian tram" speed="13.89" length="289.60" shape="-1.60,-10.40 -1.60,-300.00"/>
    </edge>
    <edge id="west_in" from="west" to="centre" priority="-1">
        <lane id="west_in_0" index="0" allow="pedestrian" speed="13.89" length="292.80" width="2.00" shape="-300.00,-7.40 -7.20,-7.40"/>
        <lane id="west_in_1" index="1" disallow="pedestrian tram" speed="13.89" length="292.80" shape="-300.00,-4.80 -7.20,-4.80"/>
        <lane id="west_in_2" index="2" allow="tram" speed="13.89" length="292.80" shape="-300.00,-1.60 -7.20,-1.60"/>
    </edge>
    <edge id="west_out" from="centre" to="west" priority="-1">
        <lane id="west_out_0" index="0" allow="pedestrian" speed="13.89" length="292.80" width="2.00" shape="-7.20,7.40 -300.00,7.40"/>
        <lane id="west_out_1" index="1" disallow="pedestrian tram" speed="13.89" length="292.80" shape="-7.20,4.80 -300.00,4.80"/>
        <lane id="west_out_2" index="2" allow="tram" speed="13.89" length="292.80" shape="-7.20,1.60 -300.00,1.60"/>
    </edge>

    <tlLogic id="centre" type="static" programID="0" offset="0">
        <phase duration="30" state="rrrgGgGrrrgGgGGrGr"/>
        <phase duration="5"  state="rrrgGgGrrrgGgGrrrr"/>
        <phase duration="3"  state="rrryyyyrrryyyyrrrr"/>
        <phase duration="30" state="gGgrrrrgGgrrrrrGrG"/>
        <phase duration="5"  state="gGgrrrrgGgrrrrrrrr"/>
        <phase duration="3"  state="yyyrrrryyyrrrrrrrr"/>
    </tlLogic>

    <junction id="centre" type="traffic_light" x="0.00" y="0.00" incLanes="north_in_0 north_in_1 east_in_0 east_in_1 east_in_2 south_in_0 south_in_1 west_in_0 west_in_1 west_in_2 :centre_w1_0 :centre_w2_0 :centre_w3_0 :centre_w0_0" intLanes=":centre_14_0 :centre_1_0 :centre_15_0 :centre_16_0 :centre_4_0 :centre_17_0 :centre_6_0 :centre_18_0 :centre_8_0 :centre_19_0 :centre_20_0 :centre_11_0 :centre_21_0 :centre_13_0 :centre_c0_0 :centre_c1_0 :centre_c2_0 :centre_c3_0" shape="-5.20,10.40 5.20,10.40 5.42,9.29 5.70,8.90 6.09,8.62 6.59,8.46 7.20,8.40 7.20,-8.40 6.09,-8.62 5.70,-8.90 5.42,-9.29 5.26,-9.79 5.20,-10.40 -5.20,-10.40 -5.42,-9.29 -5.70,-8.90 -6.09,-8.62 -6.59,-8.46 -7.20,-8.40 -7.20,8.40 -6.09,8.62 -5.70,8.90 -5.42,9.29 -5.26,9.79">
        <request index="0"  response="100100000000010000" foes="100100001000010000" cont="1"/>
        <request index="1"  response="010111110001110000" foes="010111111001110000" cont="0"/>
        <request index="2"  response="001111100111110000" foes="001111100111110000" cont="1"/>
        <request index="3"  response="001100000000000000" foes="001101000100000000" cont="1"/>
        <request index="4"  response="101000001000000101" foes="101001001100000111" cont="0"/>
        <request index="5"  response="011010111001000100" foes="011010111101000110" cont="1"/>
        <request index="6"  response="101000001000000100" foes="101001001100100110" cont="0"/>
        <request index="7"  response="011000100000000000" foes="011000100000000100" cont="1"/>
        <request index="8"  response="010111100001111000" foes="010111100001111100" cont="0"/>
        <request index="9"  response="110011100001110011" foes="110011100001110011" cont="1"/>
        <request index="10" response="110000000000000000" foes="110000000000100010" cont="1"/>
        <request index="11" response="101000001010000100" foes="101000001110100110" cont="0"/>
        <request index="12" response="100110001001011100" foes="100110001101011110" cont="1"/>
        <request index="13" response="101000001000000100" foes="101001001100100110" cont="0"/>
        <request index="14" response="000000000000000000" foes="000001000100001111" cont="0"/>
        <request index="15" response="000000000000000000" foes="000010100011111100" cont="0"/>
        <request index="16" response="000000000000000000" foes="000000011110100010" cont="0"/>
        <request index="17" response="000000000000000000" foes="000011111001010001" cont="0"/>
    </junction>
    <junction id="east" type="dead_end" x="300.00" y="0.00" incLanes="east_out_0 east_out_1 east_out_2" intLanes="" shape="300.00,0.00 300.00,-8.40 300.00,0.00"/>
    <junction id="north" type="dead_end" x="0.00" y="300.00" incLanes="north_out_0 north_out_1" intLanes="" shape="0.00,300.00 5.20,300.00 0.00,300.00"/>
    <junction id="south" type="dead_end" x="0.00" y="-300.00" incLanes="south_out_0 south_out_1" intLanes="" shape="0.00,-300.00 -5.20,-300.00 0.00,-300.00"/>
    <junction id="west" type="dead_end" x="-300.00" y="0.00" incLanes="west_out_0 west_out_1 west_out_2" intLanes="" shape="-300.00,0.00 -300.00,8.40 -300.00,0.00"/>

    <junction id=":centre_14_0" type="internal" x="-3.20" y="6.08" incLanes=":centre_0_0" intLanes=":centre_4_0 :centre_6_0 :centre_9_0 :centre_c0_0 :centre_c3_0"/>
    <junction id=":centre_15_0" type="internal" x="-0.04" y="3.56" incLanes=":centre_2_0 south_in_1" intLanes=":centre_4_0 :centre_5_0 :centre_6_0 :centre_7_0 :centre_8_0 :centre_11_0 :centre_12_0 :centre_13_0 :centre_c0_0 :centre_c1_0"/>
    <junction id=":centre_16_0" type="internal" x="2.88" y="6.40" incLanes=":centre_3_0" intLanes=":centre_8_0 :centre_12_0 :centre_c0_0 :centre_c1_0"/>
    <junction id=":centre_17_0" type="internal" x="2.25" y="0.90" incLanes=":centre_5_0 west_in_1 west_in_2" intLanes=":centre_1_0 :centre_2_0 :centre_6_0 :centre_8_0 :centre_9_0 :centre_10_0 :centre_11_0 :centre_13_0 :centre_c1_0 :centre_c2_0"/>
    <junction id=":centre_18_0" type="internal" x="3.20" y="-6.08" incLanes=":centre_7_0" intLanes=":centre_2_0 :centre_11_0 :centre_13_0 :centre_c1_0 :centre_c2_0"/>
    <junction id=":centre_19_0" type="internal" x="0.04" y="-3.56" incLanes=":centre_9_0 north_in_1" intLanes=":centre_0_0 :centre_1_0 :centre_4_0 :centre_5_0 :centre_6_0 :centre_11_0 :centre_12_0 :centre_13_0 :centre_c2_0 :centre_c3_0"/>
    <junction id=":centre_20_0" type="internal" x="-2.88" y="-6.40" incLanes=":centre_10_0" intLanes=":centre_1_0 :centre_5_0 :centre_c2_0 :centre_c3_0"/>
    <junction id=":centre_21_0" type="internal" x="-2.25" y="-0.90" incLanes=":centre_12_0 east_in_1 east_in_2" intLanes=":centre_1_0 :centre_2_0 :centre_3_0 :centre_4_0 :centre_6_0 :centre_8_0 :centre_9_0 :centre_13_0 :centre_c0_0 :centre_c3_0"/>

    <connection from="east_in" to="north_out" fromLane="1" toLane="1" via=":centre_3_0" tl="centre" linkIndex="3" dir="r" state="o"/>
    <connection from="east_in" to="west_out" fromLane="1" toLane="1" via=":centre_4_0" tl="centre" linkIndex="4" dir="s" state="o"/>
    <connection from="east_in" to="south_out" fromLane="1" toLane="1" via=":centre_5_0" tl="centre" linkIndex="5" dir="l" state="o"/>
    <connection from="east_in" to="west_out" fromLane="2" toLane="2" via=":centre_6_0" tl="centre" linkIndex="6" dir="s" state="o"/>
    <connection from="north_in" to="west_out" fromLane="1" toLane="1" via=":centre_0_0" tl="centre" linkIndex="0" dir="r" state="o"/>
    <connection from="north_in" to="south_out" fromLane="1" toLane="1" via=":centre_1_0" tl="centre" linkIndex="1" dir="s" state="o"/>
    <connection from="north_in" to="east_out" fromLane="1" toLane="1" via=":centre_2_0" tl="centre" linkIndex="2" dir="l" state="o"/>
    <connection from="south_in" to="east_out" fromLane="1" toLane="1" via=":centre_7_0" tl="centre" linkIndex="7" dir="r" state="o"/>
    <connection from="south_in" to="north_out" fromLane="1" toLane="1" via=":centre_8_0" tl="centre" linkIndex="8" dir="s" state="o"/>
    <connection from="south_in" to="west_out" fromLane="1" toLane="1" via=":centre_9_0" tl="centre" linkIndex="9" dir="l" state="o"/>
    <connection from="west_in" to="south_out" fromLane="1" toLane="1" via=":centre_10_0" tl="centre" linkIndex="10" dir="r" state="o"/>
    <connection from="west_in" to="east_out" fromLane="1" toLane="1" via=":centre_11_0" tl="centre" linkIndex="11" dir="s" state="o"/>
    <connection from="west_in" to="north_out" fromLane="1" toLane="1" via=":centre_12_0" tl="centre" linkIndex="12" dir="l" state="o"/>
    <connection from="west_in" to="east_out" fromLane="2" toLane="2" via=":centre_13_0" tl="centre" linkIndex="13" dir="s" state="o"/>

    <connection from=":centre_0" to="west_out" fromLane="0" toLane="1" via=":centre_14_0" dir="r" state="m"/>
    <connection from=":centre_14" to="west_out" fromLane="0" toLane="1" dir="r" state="m"/>
    <connection from=":centre_1" to="south_out" fromLane="0" toLane="1" dir="s" state="M"/>
    <connection from=":centre_2" to="east_out" fromLane="0" toLane="1" via=":centre_15_0" dir="l" state="m"/>
    <connection from=":centre_15" to="east_out" fromLane="0" toLane="1" dir="l" state="m"/>
    <connection from=":centre_3" to="north_out" fromLane="0" toLane="1" via=":centre_16_0" dir="r" state="m"/>
    <connection from=":centre_16" to="north_out" fromLane="0" toLane="1" dir="r" state="m"/>
    <connection from=":centre_4" to="west_out" fromLane="0" toLane="1" dir="s" state="M"/>
    <connection from=":centre_5" to="south_out" fromLane="0" toLane="1" via=":centre_17_0" dir="l" state="m"/>
    <connection from=":centre_17" to="south_out" fromLane="0" toLane="1" dir="l" state="m"/>
    <connection from=":centre_6" to="west_out" fromLane="0" toLane="2" dir="s" state="M"/>
    <connection from=":centre_7" to="east_out" fromLane="0" toLane="1" via=":centre_18_0" dir="r" state="m"/>
    <connection from=":centre_18" to="east_out" fromLane="0" toLane="1" dir="r" state="m"/>
    <connection from=":centre_8" to="north_out" fromLane="0" toLane="1" dir="s" state="M"/>
    <connection from=":centre_9" to="west_out" fromLane="0" toLane="1" via=":centre_19_0" dir="l" state="m"/>
    <connection from=":centre_19" to="west_out" fromLane="0" toLane="1" dir="l" state="m"/>
    <connection from=":centre_10" to="south_out" fromLane="0" toLane="1" via=":centre_20_0" dir="r" state="m"/>
    <connection from=":centre_20" to="south_out" fromLane="0" toLane="1" dir="r" state="m"/>
    <connection from=":centre_11" to="east_out" fromLane="0" toLane="1" dir="s" state="M"/>
    <connection from=":centre_12" to="north_out" fromLane="0" toLane="1" via=":centre_21_0" dir="l" state="m"/>
    <connection from=":centre_21" to="north_out" fromLane="0" toLane="1" dir="l" state="m"/>
    <connection from=":centre_13" to="east_out" fromLane="0" toLane="2" dir="s" state="M"/>

    <connection from=":centre_c0" to=":centre_w0" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":centre_c1" to=":centre_w1" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":centre_c2" to=":centre_w2" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":centre_c3" to=":centre_w3" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":centre_w0" to=":centre_c3" fromLane="0" toLane="0" tl="centre" linkIndex="17" dir="s" state="M"/>
    <connection from=":centre_w0" to="west_out" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from="north_in" to=":centre_w0" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":centre_w1" to=":centre_c0" fromLane="0" toLane="0" tl="centre" linkIndex="14" dir="s" state="M"/>
    <connection from=":centre_w1" to="north_out" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from="east_in" to=":centre_w1" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":centre_w2" to=":centre_c1" fromLane="0" toLane="0" tl="centre" linkIndex="15" dir="s" state="M"/>
    <connection from=":centre_w2" to="east_out" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from="south_in" to=":centre_w2" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":centre_w3" to=":centre_c2" fromLane="0" toLane="0" tl="centre" linkIndex="16" dir="s" state="M"/>
    <connection from=":centre_w3" to="south_out" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from="west_in" to=":centre_w3" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":east_w0" to="east_in" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from="east_out" to=":east_w0" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":north_w0" to="north_in" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from="north_out" to=":north_w0" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":south_w0" to="south_in" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from="south_out" to=":south_w0" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":west_w0" to="west_in" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from="west_out" to=":west_w0" fromLane="0" toLane="0" dir="s" state="M"/>
</net>
