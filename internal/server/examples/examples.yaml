# Each is offered only where it works. ${entity} is one that the model has, ${text} an attribute of it that holds a string,
# ${literal} and ${escaped} a value of that in EXPRESS and in XML, and ${link} an attribute that refers to a ${target}.

- title: Walls, with their storeys, types and materials
  from: refpath
  query: IfcWall
  show: storey.Name AS storey, type.Name AS type, material.Name AS material, Pset_WallCommon.IsExternal AS external

- title: External walls
  from: express
  query: QUERY(w <* IfcWall | w.Pset_WallCommon.IsExternal = TRUE)
  show: storey.Name AS storey, type.Name AS type

- title: How many elements of each class?
  from: refpath
  query: IfcElement
  group-by: INSTANCE_TYPE(SELF) AS class
  show: COUNT() AS elements
  sort: elements:desc

- title: How many elements on each storey?
  from: express
  query: QUERY(e <* IfcElement | EXISTS(e.storey))
  group-by: storey.Name AS storey
  show: COUNT() AS elements

- title: Doors, with their sizes in metres and their walls
  from: refpath
  query: IfcDoor
  show: SI(OverallWidth) AS width, SI(OverallHeight) AS height, host

- title: Walls that fail a requirement for a fire rating
  from: ids
  query: |
    <ids xmlns="http://standards.buildingsmart.org/IDS">
      <info><title>Fire safety</title></info>
      <specifications>
        <specification name="Walls have a fire rating" ifcVersion="IFC2X3 IFC4 IFC4X3_ADD2">
          <applicability minOccurs="0" maxOccurs="unbounded">
            <entity><name><simpleValue>IFCWALL</simpleValue></name></entity>
          </applicability>
          <requirements>
            <property>
              <propertySet><simpleValue>Pset_WallCommon</simpleValue></propertySet>
              <baseName><simpleValue>FireRating</simpleValue></baseName>
            </property>
          </requirements>
        </specification>
      </specifications>
    </ids>

- title: Parts, with their versions and quantities
  from: refpath
  query: Part
  show: id, versions.id AS version, total_quantity

- title: The bill of materials
  from: refpath
  query: Usage
  show: parent.id, child.id

- title: Parts that have no components
  from: express
  query: QUERY(p <* Part | SIZEOF(p.components) = 0)
  show: id

- title: How many faces on each kind of surface?
  from: refpath
  query: advanced_face
  group-by: INSTANCE_TYPE(face_geometry) AS surface
  show: COUNT() AS faces
  sort: faces:desc

- title: Tolerances, with their datums
  from: refpath
  query: Tolerance
  show: kind, SI(value) AS metres, datums

- title: Every ${entity}, with its attributes
  from: refpath
  query: ${entity}
  show: "*"

- title: Find ${entity} by ${text}
  from: express
  query: QUERY(x <* ${entity} | x.${text} = ${literal})

- title: What ${entity}.${link} refers to
  from: refpath
  query: ${entity}.${link} -> ${target}

- title: Count ${entity} by ${text}
  from: express
  query: QUERY(x <* ${entity} | EXISTS(x.${text}))
  group-by: ${text}
  show: COUNT() AS n
  sort: n:desc

# A query in EXPRESS that is said to be from xml is translated.
- title: Find ${entity} by ${text}
  from: xml
  query: QUERY(x <* ${entity} | x.${text} = ${literal})

- title: Find ${entity} by ${text}
  from: sable
  query: |
    <sable_ql>
      <query>
        <select>
          <entity name="${entity}"/>
          <where>
            <eq><attribute name="${text}"/><string value="${escaped}"/></eq>
          </where>
        </select>
      </query>
    </sable_ql>

- title: Each ${entity} with its ${text}
  from: prolog
  query: |
    instance_entity(X, '${entity}'),
    instance_attribute_value(X, '${text}', Value)

- title: Anything with that ${text}
  from: sdai
  query: ENTITY.${text} = ${literal}
