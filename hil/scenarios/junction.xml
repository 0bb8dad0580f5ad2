<?xml version="1.0" encoding="utf-8"?>
<!-- A crossroads. The ego waits at a red light while a bus crosses, and then turns left. -->
<commonRoad commonRoadVersion="2020a" benchmarkID="ZAM_RtpJunction-1_1_T-1" timeStepSize="0.1" date="2026-12-21"
            author="RtPlanner" affiliation="RtPlanner" source="made for this project">
  <location><geoNameId>-999</geoNameId><gpsLatitude>999</gpsLatitude><gpsLongitude>999</gpsLongitude></location>
  <scenarioTags><urban/><intersection/><turn_left/></scenarioTags>
  <lanelet id="1">
    <leftBound>
      <point><x>-70</x><y>0</y></point><point><x>-10</x><y>0</y></point>
    </leftBound>
    <rightBound>
      <point><x>-70</x><y>-3.5</y></point><point><x>-10</x><y>-3.5</y></point>
    </rightBound>
    <successor ref="2"/>
    <successor ref="4"/>
    <adjacentLeft ref="6" drivingDir="opposite"/>
    <stopLine><lineMarking>solid</lineMarking><trafficLightRef ref="21"/></stopLine>
    <laneletType>urban</laneletType>
    <trafficSignRef ref="20"/>
    <trafficLightRef ref="21"/>
  </lanelet>
  <lanelet id="2">
    <leftBound>
      <point><x>-10</x><y>0</y></point><point><x>10</x><y>0</y></point>
    </leftBound>
    <rightBound>
      <point><x>-10</x><y>-3.5</y></point><point><x>10</x><y>-3.5</y></point>
    </rightBound>
    <predecessor ref="1"/>
    <successor ref="3"/>
    <laneletType>urban</laneletType>
    <trafficSignRef ref="20"/>
  </lanelet>
  <lanelet id="3">
    <leftBound>
      <point><x>10</x><y>0</y></point><point><x>70</x><y>0</y></point>
    </leftBound>
    <rightBound>
      <point><x>10</x><y>-3.5</y></point><point><x>70</x><y>-3.5</y></point>
    </rightBound>
    <predecessor ref="2"/>
    <adjacentLeft ref="6" drivingDir="opposite"/>
    <laneletType>urban</laneletType>
    <trafficSignRef ref="20"/>
  </lanelet>
  <lanelet id="4">
    <leftBound>
      <point><x>-10</x><y>0</y></point><point><x>-8.05</x><y>0.19</y></point><point><x>-6.17</x><y>0.76</y></point>
      <point><x>-4.44</x><y>1.69</y></point><point><x>-2.93</x><y>2.93</y></point><point><x>-1.69</x><y>4.44</y></point>
      <point><x>-0.76</x><y>6.17</y></point><point><x>-0.19</x><y>8.05</y></point><point><x>0</x><y>10</y></point>
    </leftBound>
    <rightBound>
      <point><x>-10</x><y>-3.5</y></point><point><x>-7.37</x><y>-3.24</y></point><point><x>-4.83</x><y>-2.47</y></point>
      <point><x>-2.5</x><y>-1.22</y></point><point><x>-0.45</x><y>0.45</y></point><point><x>1.22</x><y>2.5</y></point>
      <point><x>2.47</x><y>4.83</y></point><point><x>3.24</x><y>7.37</y></point><point><x>3.5</x><y>10</y></point>
    </rightBound>
    <predecessor ref="1"/>
    <successor ref="5"/>
    <laneletType>urban</laneletType>
    <trafficSignRef ref="20"/>
  </lanelet>
  <lanelet id="5">
    <leftBound>
      <point><x>0</x><y>10</y></point><point><x>0</x><y>120</y></point>
    </leftBound>
    <rightBound>
      <point><x>3.5</x><y>10</y></point><point><x>3.5</x><y>120</y></point>
    </rightBound>
    <predecessor ref="4"/>
    <predecessor ref="8"/>
    <adjacentLeft ref="7" drivingDir="opposite"/>
    <laneletType>urban</laneletType>
    <trafficSignRef ref="20"/>
  </lanelet>
  <lanelet id="6">
    <leftBound>
      <point><x>70</x><y>0</y></point><point><x>-70</x><y>0</y></point>
    </leftBound>
    <rightBound>
      <point><x>70</x><y>3.5</y></point><point><x>-70</x><y>3.5</y></point>
    </rightBound>
    <laneletType>urban</laneletType>
    <trafficSignRef ref="20"/>
  </lanelet>
  <lanelet id="7">
    <leftBound>
      <point><x>0</x><y>120</y></point><point><x>0</x><y>-70</y></point>
    </leftBound>
    <rightBound>
      <point><x>-3.5</x><y>120</y></point><point><x>-3.5</x><y>-70</y></point>
    </rightBound>
    <laneletType>urban</laneletType>
    <trafficSignRef ref="20"/>
  </lanelet>
  <lanelet id="8">
    <leftBound>
      <point><x>0</x><y>-70</y></point><point><x>0</x><y>10</y></point>
    </leftBound>
    <rightBound>
      <point><x>3.5</x><y>-70</y></point><point><x>3.5</x><y>10</y></point>
    </rightBound>
    <successor ref="5"/>
    <laneletType>urban</laneletType>
    <trafficSignRef ref="20"/>
  </lanelet>
  <trafficSign id="20">
    <trafficSignElement><trafficSignID>274</trafficSignID><additionalValue>11.1</additionalValue></trafficSignElement>
  </trafficSign>
  <trafficLight id="21">
    <cycle>
      <cycleElement><duration>70</duration><color>red</color></cycleElement>
      <cycleElement><duration>10</duration><color>redYellow</color></cycleElement>
      <cycleElement><duration>120</duration><color>green</color></cycleElement>
      <cycleElement><duration>30</duration><color>yellow</color></cycleElement>
    </cycle>
    <direction>all</direction>
    <active>true</active>
  </trafficLight>
  <intersection id="22">
    <incoming id="23"><incomingLanelet ref="1"/><successorsStraight ref="2"/><successorsLeft ref="4"/></incoming>
  </intersection>
  <dynamicObstacle id="31">
    <type>bus</type>
    <shape><rectangle><length>11</length><width>2.5</width></rectangle></shape>
    <initialState><position><point><x>-1.75</x><y>42</y></point></position><orientation><exact>-1.571</exact></orientation><time><exact>0</exact></time><velocity><exact>9</exact></velocity></initialState>
    <trajectory>
      <state><position><point><x>-1.75</x><y>41.1</y></point></position><orientation><exact>-1.571</exact></orientation><time><exact>1</exact></time><velocity><exact>9</exact></velocity></state>
      <state><position><point><x>-1.75</x><y>40.2</y></point></position><orientation><exact>-1.571</exact></orientation><time><exact>2</exact></time><velocity><exact>9</exact></velocity></state>
      <state><position><point><x>-1.75</x><y>39.3</y></point></position><orientation><exact>-1.571</exact></orientation><time><exact>3</exact></time><velocity><exact>9</exact></velocity></state>
      <state><position><point><x>-1.75</x><y>38.4</y></point></position><orientation><exact>-1.571</exact></orientation><time><exact>4</exact></time><velocity><exact>9</exact></velocity></state>
      <state><position><point><x>-1.75</x><y>37.5</y></point></position><orientation><exact>-1.571</exact></orientation><time><exact>5</exact></time><velocity><exact>9</exact></velocity></state>
      <state><position><point><x>-1.75</x><y>36.6</y></point></position><orientation><exact>-1.571</exact></orientation><time><exact>6</exact></time><velocity><exact>9</exact></velocity></state>
      <state><position><point><x>-1.75</x><y>35.7</y></point></position><orientation><exact>-1.571</exact></orientation><time><exact>7</exact></time><velocity><exact>9</exact></velocity></state>
      <state><position><point><x>-1.75</x><y>34.8</y></point></position><orientation><exact>-1.571</exact></orientation><time><exact>8</exact></time><velocity><exact>9</exact></velocity></state>
      <state><position><point><x>-1.75</x><y>33.9</y></point></position><orientation><exact>-1.571</exact></orientation><time><exact>9</exact></time><velocity><exact>9</exact></velocity></state>
      <state><position><point><x>-1.75</x><y>33</y></point></position><orientation><exact>-1.571</exact></orientation><time><exact>10</exact></time><velocity><exact>9</exact></velocity></state>
      <state><position><point><x>-1.75</x><y>32.1</y></point></position><orientation><exact>-1.571</exact></orientation><time><exact>11</exact></time><velocity><exact>9</exact></velocity></state>
      <state><position><point><x>-1.75</x><y>31.2</y></point></position><orientation><exact>-1.571</exact></orientation><time><exact>12</exact></time><velocity><exact>9</exact></velocity></state>
      <state><position><point><x>-1.75</x><y>30.3</y></point></position><orientation><exact>-1.571</exact></orientation><time><exact>13</exact></time><velocity><exact>9</exact></velocity></state>
      <state><position><point><x>-1.75</x><y>29.4</y></point></position><orientation><exact>-1.571</exact></orientation><time><exact>14</exact></time><velocity><exact>9</exact></velocity></state>
      <state><position><point><x>-1.75</x><y>28.5</y></point></position><orientation><exact>-1.571</exact></orientation><time><exact>15</exact></time><velocity><exact>9</exact></velocity></state>
      <state><position><point><x>-1.75</x><y>27.6</y></point></position><orientation><exact>-1.571</exact></orientation><time><exact>16</exact></time><velocity><exact>9</exact></velocity></state>
      <state><position><point><x>-1.75</x><y>26.7</y></point></position><orientation><exact>-1.571</exact></orientation><time><exact>17</exact></time><velocity><exact>9</exact></velocity></state>
      <state><position><point><x>-1.75</x><y>25.8</y></point></position><orientation><exact>-1.571</exact></orientation><time><exact>18</exact></time><velocity><exact>9</exact></velocity></state>
      <state><position><point><x>-1.75</x><y>24.9</y></point></position><orientation><exact>-1.571</exact></orientation><time><exact>19</exact></time><velocity><exact>9</exact></velocity></state>
      <state><position><point><x>-1.75</x><y>24</y></point></position><orientation><exact>-1.571</exact></orientation><time><exact>20</exact></time><velocity><exact>9</exact></velocity></state>
      <state><position><point><x>-1.75</x><y>23.1</y></point></position><orientation><exact>-1.571</exact></orientation><time><exact>21</exact></time><velocity><exact>9</exact></velocity></state>
      <state><position><point><x>-1.75</x><y>22.2</y></point></position><orientation><exact>-1.571</exact></orientation><time><exact>22</exact></time><velocity><exact>9</exact></velocity></state>
      <state><position><point><x>-1.75</x><y>21.3</y></point></position><orientation><exact>-1.571</exact></orientation><time><exact>23</exact></time><velocity><exact>9</exact></velocity></state>
      <state><position><point><x>-1.75</x><y>20.4</y></point></position><orientation><exact>-1.571</exact></orientation><time><exact>24</exact></time><velocity><exact>9</exact></velocity></state>
      <state><position><point><x>-1.75</x><y>19.5</y></point></position><orientation><exact>-1.571</exact></orientation><time><exact>25</exact></time><velocity><exact>9</exact></velocity></state>
      <state><position><point><x>-1.75</x><y>18.6</y></point></position><orientation><exact>-1.571</exact></orientation><time><exact>26</exact></time><velocity><exact>9</exact></velocity></state>
      <state><position><point><x>-1.75</x><y>17.7</y></point></position><orientation><exact>-1.571</exact></orientation><time><exact>27</exact></time><velocity><exact>9</exact></velocity></state>
      <state><position><point><x>-1.75</x><y>16.8</y></point></position><orientation><exact>-1.571</exact></orientation><time><exact>28</exact></time><velocity><exact>9</exact></velocity></state>
      <state><position><point><x>-1.75</x><y>15.9</y></point></position><orientation><exact>-1.571</exact></orientation><time><exact>29</exact></time><velocity><exact>9</exact></velocity></state>
      <state><position><point><x>-1.75</x><y>15</y></point></position><orientation><exact>-1.571</exact></orientation><time><exact>30</exact></time><velocity><exact>9</exact></velocity></state>
      <state><position><point><x>-1.75</x><y>14.1</y></point></position><orientation><exact>-1.571</exact></orientation><time><exact>31</exact></time><velocity><exact>9</exact></velocity></state>
      <state><position><point><x>-1.75</x><y>13.2</y></point></position><orientation><exact>-1.571</exact></orientation><time><exact>32</exact></time><velocity><exact>9</exact></velocity></state>
      <state><position><point><x>-1.75</x><y>12.3</y></point></position><orientation><exact>-1.571</exact></orientation><time><exact>33</exact></time><velocity><exact>9</exact></velocity></state>
      <state><position><point><x>-1.75</x><y>11.4</y></point></position><orientation><exact>-1.571</exact></orientation><time><exact>34</exact></time><velocity><exact>9</exact></velocity></state>
      <state><position><point><x>-1.75</x><y>10.5</y></point></position><orientation><exact>-1.571</exact></orientation><time><exact>35</exact></time><velocity><exact>9</exact></velocity></state>
      <state><position><point><x>-1.75</x><y>9.6</y></point></position><orientation><exact>-1.571</exact></orientation><time><exact>36</exact></time><velocity><exact>9</exact></velocity></state>
      <state><position><point><x>-1.75</x><y>8.7</y></point></position><orientation><exact>-1.571</exact></orientation><time><exact>37</exact></time><velocity><exact>9</exact></velocity></state>
      <state><position><point><x>-1.75</x><y>7.8</y></point></position><orientation><exact>-1.571</exact></orientation><time><exact>38</exact></time><velocity><exact>9</exact></velocity></state>
      <state><position><point><x>-1.75</x><y>6.9</y></point></position><orientation><exact>-1.571</exact></orientation><time><exact>39</exact></time><velocity><exact>9</exact></velocity></state>
      <state><position><point><x>-1.75</x><y>6</y></point></position><orientation><exact>-1.571</exact></orientation><time><exact>40</exact></time><velocity><exact>9</exact></velocity></state>
      <state><position><point><x>-1.75</x><y>5.1</y></point></position><orientation><exact>-1.571</exact></orientation><time><exact>41</exact></time><velocity><exact>9</exact></velocity></state>
      <state><position><point><x>-1.75</x><y>4.2</y></point></position><orientation><exact>-1.571</exact></orientation><time><exact>42</exact></time><velocity><exact>9</exact></velocity></state>
      <state><position><point><x>-1.75</x><y>3.3</y></point></position><orientation><exact>-1.571</exact></orientation><time><exact>43</exact></time><velocity><exact>9</exact></velocity></state>
      <state><position><point><x>-1.75</x><y>2.4</y></point></position><orientation><exact>-1.571</exact></orientation><time><exact>44</exact></time><velocity><exact>9</exact></velocity></state>
      <state><position><point><x>-1.75</x><y>1.5</y></point></position><orientation><exact>-1.571</exact></orientation><time><exact>45</exact></time><velocity><exact>9</exact></velocity></state>
      <state><position><point><x>-1.75</x><y>0.6</y></point></position><orientation><exact>-1.571</exact></orientation><time><exact>46</exact></time><velocity><exact>9</exact></velocity></state>
      <state><position><point><x>-1.75</x><y>-0.3</y></point></position><orientation><exact>-1.571</exact></orientation><time><exact>47</exact></time><velocity><exact>9</exact></velocity></state>
      <state><position><point><x>-1.75</x><y>-1.2</y></point></position><orientation><exact>-1.571</exact></orientation><time><exact>48</exact></time><velocity><exact>9</exact></velocity></state>
      <state><position><point><x>-1.75</x><y>-2.1</y></point></position><orientation><exact>-1.571</exact></orientation><time><exact>49</exact></time><velocity><exact>9</exact></velocity></state>
      <state><position><point><x>-1.75</x><y>-3</y></point></position><orientation><exact>-1.571</exact></orientation><time><exact>50</exact></time><velocity><exact>9</exact></velocity></state>
      <state><position><point><x>-1.75</x><y>-3.9</y></point></position><orientation><exact>-1.571</exact></orientation><time><exact>51</exact></time><velocity><exact>9</exact></velocity></state>
      <state><position><point><x>-1.75</x><y>-4.8</y></point></position><orientation><exact>-1.571</exact></orientation><time><exact>52</exact></time><velocity><exact>9</exact></velocity></state>
      <state><position><point><x>-1.75</x><y>-5.7</y></point></position><orientation><exact>-1.571</exact></orientation><time><exact>53</exact></time><velocity><exact>9</exact></velocity></state>
      <state><position><point><x>-1.75</x><y>-6.6</y></point></position><orientation><exact>-1.571</exact></orientation><time><exact>54</exact></time><velocity><exact>9</exact></velocity></state>
      <state><position><point><x>-1.75</x><y>-7.5</y></point></position><orientation><exact>-1.571</exact></orientation><time><exact>55</exact></time><velocity><exact>9</exact></velocity></state>
      <state><position><point><x>-1.75</x><y>-8.4</y></point></position><orientation><exact>-1.571</exact></orientation><time><exact>56</exact></time><velocity><exact>9</exact></velocity></state>
      <state><position><point><x>-1.75</x><y>-9.3</y></point></position><orientation><exact>-1.571</exact></orientation><time><exact>57</exact></time><velocity><exact>9</exact></velocity></state>
      <state><position><point><x>-1.75</x><y>-10.2</y></point></position><orientation><exact>-1.571</exact></orientation><time><exact>58</exact></time><velocity><exact>9</exact></velocity></state>
      <state><position><point><x>-1.75</x><y>-11.1</y></point></position><orientation><exact>-1.571</exact></orientation><time><exact>59</exact></time><velocity><exact>9</exact></velocity></state>
      <state><position><point><x>-1.75</x><y>-12</y></point></position><orientation><exact>-1.571</exact></orientation><time><exact>60</exact></time><velocity><exact>9</exact></velocity></state>
      <state><position><point><x>-1.75</x><y>-12.9</y></point></position><orientation><exact>-1.571</exact></orientation><time><exact>61</exact></time><velocity><exact>9</exact></velocity></state>
      <state><position><point><x>-1.75</x><y>-13.8</y></point></position><orientation><exact>-1.571</exact></orientation><time><exact>62</exact></time><velocity><exact>9</exact></velocity></state>
      <state><position><point><x>-1.75</x><y>-14.7</y></point></position><orientation><exact>-1.571</exact></orientation><time><exact>63</exact></time><velocity><exact>9</exact></velocity></state>
      <state><position><point><x>-1.75</x><y>-15.6</y></point></position><orientation><exact>-1.571</exact></orientation><time><exact>64</exact></time><velocity><exact>9</exact></velocity></state>
      <state><position><point><x>-1.75</x><y>-16.5</y></point></position><orientation><exact>-1.571</exact></orientation><time><exact>65</exact></time><velocity><exact>9</exact></velocity></state>
      <state><position><point><x>-1.75</x><y>-17.4</y></point></position><orientation><exact>-1.571</exact></orientation><time><exact>66</exact></time><velocity><exact>9</exact></velocity></state>
      <state><position><point><x>-1.75</x><y>-18.3</y></point></position><orientation><exact>-1.571</exact></orientation><time><exact>67</exact></time><velocity><exact>9</exact></velocity></state>
      <state><position><point><x>-1.75</x><y>-19.2</y></point></position><orientation><exact>-1.571</exact></orientation><time><exact>68</exact></time><velocity><exact>9</exact></velocity></state>
      <state><position><point><x>-1.75</x><y>-20.1</y></point></position><orientation><exact>-1.571</exact></orientation><time><exact>69</exact></time><velocity><exact>9</exact></velocity></state>
      <state><position><point><x>-1.75</x><y>-21</y></point></position><orientation><exact>-1.571</exact></orientation><time><exact>70</exact></time><velocity><exact>9</exact></velocity></state>
      <state><position><point><x>-1.75</x><y>-21.9</y></point></position><orientation><exact>-1.571</exact></orientation><time><exact>71</exact></time><velocity><exact>9</exact></velocity></state>
      <state><position><point><x>-1.75</x><y>-22.8</y></point></position><orientation><exact>-1.571</exact></orientation><time><exact>72</exact></time><velocity><exact>9</exact></velocity></state>
      <state><position><point><x>-1.75</x><y>-23.7</y></point></position><orientation><exact>-1.571</exact></orientation><time><exact>73</exact></time><velocity><exact>9</exact></velocity></state>
      <state><position><point><x>-1.75</x><y>-24.6</y></point></position><orientation><exact>-1.571</exact></orientation><time><exact>74</exact></time><velocity><exact>9</exact></velocity></state>
      <state><position><point><x>-1.75</x><y>-25.5</y></point></position><orientation><exact>-1.571</exact></orientation><time><exact>75</exact></time><velocity><exact>9</exact></velocity></state>
      <state><position><point><x>-1.75</x><y>-26.4</y></point></position><orientation><exact>-1.571</exact></orientation><time><exact>76</exact></time><velocity><exact>9</exact></velocity></state>
      <state><position><point><x>-1.75</x><y>-27.3</y></point></position><orientation><exact>-1.571</exact></orientation><time><exact>77</exact></time><velocity><exact>9</exact></velocity></state>
      <state><position><point><x>-1.75</x><y>-28.2</y></point></position><orientation><exact>-1.571</exact></orientation><time><exact>78</exact></time><velocity><exact>9</exact></velocity></state>
      <state><position><point><x>-1.75</x><y>-29.1</y></point></position><orientation><exact>-1.571</exact></orientation><time><exact>79</exact></time><velocity><exact>9</exact></velocity></state>
      <state><position><point><x>-1.75</x><y>-30</y></point></position><orientation><exact>-1.571</exact></orientation><time><exact>80</exact></time><velocity><exact>9</exact></velocity></state>
    </trajectory>
  </dynamicObstacle>
  <planningProblem id="100">
    <initialState>
      <position><point><x>-50</x><y>-1.75</y></point></position><orientation><exact>0</exact></orientation><time><exact>0</exact></time>
      <velocity><exact>10</exact></velocity><yawRate><exact>0</exact></yawRate><slipAngle><exact>0</exact></slipAngle>
    </initialState>
    <goalState>
      <position><rectangle><length>3.5</length><width>20</width><center><x>1.75</x><y>35</y></center></rectangle></position>
      <time><intervalStart>0</intervalStart><intervalEnd>200</intervalEnd></time>
    </goalState>
  </planningProblem>
</commonRoad>
